"""Digital Calibration Certificates (PTB's DCC 3.2.1)."""

from compliance.dcc.document import dcc_of

__all__ = ["dcc_of"]
