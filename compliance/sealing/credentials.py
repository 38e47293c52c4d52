"""A private key with its certificates: generated here, or read from a PKCS#12 file."""

import warnings
from dataclasses import dataclass
from datetime import datetime, timedelta

from asn1crypto import pkcs12 as asn1_pkcs12  # type: ignore[import-untyped]
from cryptography import x509
from cryptography.exceptions import UnsupportedAlgorithm
from cryptography.hazmat.primitives import hashes
from cryptography.hazmat.primitives.asymmetric import ec, rsa
from cryptography.hazmat.primitives.serialization import pkcs12
from cryptography.x509.oid import ExtendedKeyUsageOID, NameOID, PublicKeyAlgorithmOID
from django.utils import timezone
from django.utils.translation import gettext as _

from compliance.sealing.identity import Identity
from guardband.errors import DocumentError
from lab.templatetags.display import moment

PrivateKey = rsa.RSAPrivateKey | ec.EllipticCurvePrivateKey

LIFETIME = timedelta(days=3653)
# So that a reader whose clock is behind still finds a new certificate valid.
CLOCK_SLACK = timedelta(days=1)
LONGEST_NAME_BYTES = 64
LARGEST_FILE = 100_000
FEWEST_RSA_BITS = 2048
CURVES = (ec.SECP256R1, ec.SECP384R1, ec.SECP521R1)
WEAK_HASHES = (hashes.MD5, hashes.SHA1)
DOCUMENT_PURPOSES = {
    ExtendedKeyUsageOID.ANY_EXTENDED_KEY_USAGE,
    ExtendedKeyUsageOID.EMAIL_PROTECTION,
    x509.ObjectIdentifier("1.3.6.1.5.5.7.3.36"),  # document signing, RFC 9336
    x509.ObjectIdentifier("1.3.6.1.4.1.311.10.3.12"),  # Microsoft's document signing
    x509.ObjectIdentifier("1.2.840.113583.1.1.5"),  # Adobe's authentic documents
}


@dataclass(frozen=True)
class Credentials:
    """`chain` has the other certificates that came with the key: those of its issuers."""

    key: PrivateKey
    identity: Identity
    chain: list[Identity]


def generate(laboratory: str) -> Credentials:
    key, now = ec.generate_private_key(ec.SECP256R1()), timezone.now()
    short = laboratory.encode()[:LONGEST_NAME_BYTES].decode(errors="ignore")
    name = x509.Name(
        [
            x509.NameAttribute(NameOID.ORGANIZATIONAL_UNIT_NAME, "Self-signed seal"),
            x509.NameAttribute(NameOID.COMMON_NAME, short),
        ]
    )
    usage = x509.KeyUsage(
        digital_signature=True,
        content_commitment=True,
        key_encipherment=False,
        data_encipherment=False,
        key_agreement=False,
        key_cert_sign=False,
        crl_sign=False,
        encipher_only=False,
        decipher_only=False,
    )
    certificate = (
        x509.CertificateBuilder()
        .subject_name(name)
        .issuer_name(name)
        .public_key(key.public_key())
        .serial_number(x509.random_serial_number())
        .not_valid_before(now - CLOCK_SLACK)
        .not_valid_after(now + LIFETIME)
        .add_extension(x509.BasicConstraints(ca=False, path_length=None), critical=True)
        .add_extension(usage, critical=True)
        .add_extension(x509.SubjectKeyIdentifier.from_public_key(key.public_key()), critical=False)
        .sign(key, hashes.SHA256())
    )
    return Credentials(key, Identity(certificate), [])


def read_pkcs12(data: bytes, password: str) -> Credentials:
    """A refusal's path is `file` or `password`."""
    bundle = _opened(data, password)
    if bundle.key is None:
        raise _unfit(_("This file has no private key. Export it again, with the key."))
    if bundle.cert is None:
        raise _unfit(_("This file has no certificate for its key. Export it again, with that."))
    try:
        identity = Identity(bundle.cert.certificate).checked()
        others = dict.fromkeys(Identity(it.certificate).checked() for it in bundle.additional_certs)
        digest = identity.certificate.signature_hash_algorithm
    except (ValueError, x509.DuplicateExtension, UnsupportedAlgorithm):
        raise _unfit(_("A certificate in this file is of a form that is not supported.")) from None
    if isinstance(digest, WEAK_HASHES):
        raise _unfit(_("The certificate is signed with SHA-1 or MD5, which are too weak."))
    key = _strong_key(bundle.key, identity.certificate)
    _check_dates(identity.certificate, timezone.now())
    _check_usage(identity)
    return Credentials(key, identity, [each for each in others if each != identity])


def _opened(data: bytes, password: str) -> pkcs12.PKCS12KeyAndCertificates:
    if len(data) > LARGEST_FILE or not _is_pkcs12(data):
        raise _unfit(_("This is not a PKCS#12 file (.p12 or .pfx), or it is damaged."))
    try:
        # Windows and macOS write BER, which is read with a warning.
        with warnings.catch_warnings(action="ignore"):
            return pkcs12.load_pkcs12(data, password.encode() or None)
    except ValueError:
        message = _("This password does not open the file. If it is right, the file is damaged.")
        raise DocumentError.at("password", message=message) from None
    except UnsupportedAlgorithm:
        raise _unsupported() from None


def _is_pkcs12(data: bytes) -> bool:
    try:
        return bool(asn1_pkcs12.Pfx.load(data)["version"].native == "v3")
    except (TypeError, ValueError):
        return False


def _strong_key(key: object, certificate: x509.Certificate) -> PrivateKey:
    if isinstance(key, ec.EllipticCurvePrivateKey) and isinstance(key.curve, CURVES):
        return key
    is_plain_rsa = certificate.public_key_algorithm_oid == PublicKeyAlgorithmOID.RSAES_PKCS1_v1_5
    if not (isinstance(key, rsa.RSAPrivateKey) and is_plain_rsa):
        raise _unsupported()
    if key.key_size < FEWEST_RSA_BITS:
        message = _("This RSA key has %(bits)d bits, which is too weak. It needs %(fewest)d.")
        raise _unfit(message % {"bits": key.key_size, "fewest": FEWEST_RSA_BITS})
    return key


def _check_dates(certificate: x509.Certificate, now: datetime) -> None:
    if now > certificate.not_valid_after_utc:
        message = _("The certificate expired on %s. Ask its issuer for a new one.")
        raise _unfit(message % moment(certificate.not_valid_after_utc))
    if now < certificate.not_valid_before_utc:
        message = _("The certificate is not valid until %s. Upload it then.")
        raise _unfit(message % moment(certificate.not_valid_before_utc))


def _check_usage(identity: Identity) -> None:
    certificate, advice = identity.certificate, _("Ask its issuer for one that signs documents.")
    if not identity.may_seal:
        message = _("The certificate's key usage allows no digital signature.")
        raise _unfit(f"{message} {advice}")
    for extension in certificate.extensions:
        purposes = extension.value
        if isinstance(purposes, x509.ExtendedKeyUsage) and DOCUMENT_PURPOSES.isdisjoint(purposes):
            message = _("The certificate's key usage is for something else, such as a web server.")
            raise _unfit(f"{message} {advice}")


def _unsupported() -> DocumentError:
    return _unfit(
        _("This kind of key is not supported. Use RSA, or the curve P-256, P-384 or P-521.")
    )


def _unfit(message: str) -> DocumentError:
    return DocumentError.at("file", message=message)
