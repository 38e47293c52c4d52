"""The engine of `"kind": "validation"`. See docs/analytical-method.md."""
