"""Budgets that other programs saved. docs/importing.md says what is carried over."""
