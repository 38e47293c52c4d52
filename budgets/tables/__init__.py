"""Reads the tables of the analytical kinds of study."""
