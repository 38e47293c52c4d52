from gas.models.analyses import Analysis, TableAnswers
from gas.models.standards import CertifiedComposition

__all__ = ["Analysis", "CertifiedComposition", "TableAnswers"]
