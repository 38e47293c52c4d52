"""What an X.509 certificate says of whoever seals with it."""

from contextlib import suppress
from dataclasses import dataclass

from asn1crypto import x509 as asn1  # type: ignore[import-untyped]
from cryptography import x509
from cryptography.exceptions import InvalidSignature, UnsupportedAlgorithm
from cryptography.hazmat.primitives import hashes, serialization
from cryptography.x509.oid import NameOID

NAME_PARTS = (NameOID.COMMON_NAME, NameOID.ORGANIZATION_NAME, NameOID.COUNTRY_NAME)


@dataclass(frozen=True)
class Identity:
    certificate: x509.Certificate

    @classmethod
    def from_der(cls, data: bytes) -> "Identity":
        return cls(x509.load_der_x509_certificate(data)).checked()

    def checked(self) -> "Identity":
        """Names and extensions are parsed only when they are asked for; a bad one raises here."""
        _parsed = self.name, self.issuer, self.certificate.extensions
        return self

    @property
    def name(self) -> str:
        return _words(self.certificate.subject)

    @property
    def issuer(self) -> str:
        return _words(self.certificate.issuer)

    @property
    def fingerprint(self) -> str:
        return self.certificate.fingerprint(hashes.SHA256()).hex()

    @property
    def is_self_signed(self) -> bool:
        """By its names alone where the signature is of a kind that cannot be checked."""
        with suppress(UnsupportedAlgorithm, TypeError, ValueError):
            try:
                self.certificate.verify_directly_issued_by(self.certificate)
            except InvalidSignature:
                return False
        return self.certificate.subject == self.certificate.issuer

    @property
    def may_seal(self) -> bool:
        """A certificate that names no usage allows every one (RFC 5280, 4.2.1.3)."""
        try:
            usage = self.certificate.extensions.get_extension_for_class(x509.KeyUsage).value
        except x509.ExtensionNotFound:
            return True
        return usage.digital_signature or usage.content_commitment

    @property
    def pem(self) -> str:
        return self.certificate.public_bytes(serialization.Encoding.PEM).decode()

    @property
    def asn1(self) -> asn1.Certificate:
        """As pyHanko takes it."""
        return asn1.Certificate.load(self.certificate.public_bytes(serialization.Encoding.DER))


def _words(name: x509.Name) -> str:
    parts = (str(each.value) for oid in NAME_PARTS for each in name.get_attributes_for_oid(oid))
    return ", ".join(dict.fromkeys(parts)) or name.rfc4514_string()
