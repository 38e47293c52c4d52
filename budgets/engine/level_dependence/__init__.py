"""The engine of `"kind": "level_dependence"`. See docs/analytical-method.md."""
