"""The engine of `"kind": "calibration"`. See docs/analytical-method.md."""
