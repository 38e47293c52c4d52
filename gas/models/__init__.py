from gas.models.analyses import Analysis, TableAnswers

__all__ = ["Analysis", "TableAnswers"]
