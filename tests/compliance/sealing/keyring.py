"""Keys and certificates such as a laboratory might bring."""

from datetime import UTC, datetime, timedelta

from cryptography import x509
from cryptography.hazmat.primitives import hashes, serialization
from cryptography.hazmat.primitives.asymmetric import ec
from cryptography.hazmat.primitives.serialization import pkcs12
from cryptography.x509.oid import NameOID

from compliance.sealing.credentials import Credentials
from compliance.sealing.identity import Identity

PASSWORD = "pässword of the file"
USAGES = (
    *("digital_signature", "content_commitment", "key_encipherment", "data_encipherment"),
    *("key_agreement", "key_cert_sign", "crl_sign", "encipher_only", "decipher_only"),
)


def certified(name, by=None, key=None, days=(-1, 365), usage="digital_signature", extensions=()):
    """Self-signed unless it is issued `by` someone. With `key_cert_sign` it is an authority."""
    key = key or ec.generate_private_key(ec.SECP256R1())
    subject = x509.Name([x509.NameAttribute(NameOID.COMMON_NAME, name)])
    start, end = (datetime.now(UTC) + timedelta(days=each) for each in days)
    issuer = by.identity.certificate.subject if by else subject
    builder = x509.CertificateBuilder(
        issuer, subject, key.public_key(), x509.random_serial_number(), start, end
    )
    constraints = x509.BasicConstraints(usage == "key_cert_sign", None)
    for each in (x509.KeyUsage(*(it == usage for it in USAGES)), constraints, *extensions):
        builder = builder.add_extension(each, critical=False)
    certificate = builder.sign(by.key if by else key, hashes.SHA256())
    return Credentials(key, Identity(certificate), [by.identity, *by.chain] if by else [])


def authority(name="Example Authority", by=None):
    return certified(name, by, days=(-900, 900), usage="key_cert_sign")


def p12(given, password=PASSWORD, *, with_key=True, with_certificate=True):
    protection = serialization.NoEncryption()
    if password:
        protection = serialization.BestAvailableEncryption(password.encode())
    return pkcs12.serialize_key_and_certificates(
        b"seal",
        given.key if with_key else None,
        given.identity.certificate if with_certificate else None,
        [each.certificate for each in given.chain],
        protection,
    )
