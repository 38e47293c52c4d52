"""A reference gas's certificate, or any composition, as a table."""

from gas.tables.certificates.entries import Certified, Stated, read_certificate

__all__ = ["Certified", "Stated", "read_certificate"]
