from budgets.qc.models import Control, ControlRow, Standing

__all__ = ["Control", "ControlRow", "Standing"]
