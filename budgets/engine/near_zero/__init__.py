"""The engine of `"kind": "near_zero"`. See docs/analytical-method.md."""
