"""The engine of `"kind": "control_chart"`. See docs/analytical-method.md."""
