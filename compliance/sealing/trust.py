"""Whether a seal's signer is one that the reader trusts. Nothing is fetched."""

import asyncio
import re
from base64 import b64decode
from collections.abc import Sequence

from pyhanko_certvalidator import CertificateValidator, ValidationContext

from compliance.sealing.identity import Identity
from compliance.sealing.integrity import FaultError, Seal, failing_as

LARGEST_FILE = 5_000_000
PEM_BLOCK = re.compile(r"-----BEGIN CERTIFICATE-----([\sA-Za-z0-9+/=]+)-----END CERTIFICATE-----")


def read_certificates(data: bytes) -> list[Identity]:
    """One in DER, or any number in PEM, however an editor or a mail program has saved the text."""
    with failing_as("It is not a certificate in PEM or DER form."):
        # Without its zero bytes, ASCII that was saved as UTF-16 is ASCII again.
        blocks = PEM_BLOCK.findall(data.replace(b"\x00", b"").decode("latin-1"))
        if not blocks:
            return [Identity.from_der(data)]
        return [Identity.from_der(b64decode(block)) for block in blocks]


def check_trusted(seal: Seal, trusted: Sequence[Identity]) -> Identity:
    """The trusted certificate that the signer is, or was issued by.

    All is judged as of the sealing, so that a seal outlives its certificate.
    """
    certificate = seal.signer.certificate
    if not certificate.not_valid_before_utc <= seal.made_at <= certificate.not_valid_after_utc:
        raise FaultError("The signer's certificate was not valid when the seal was made.")
    if seal.signer in trusted:
        return seal.signer
    with failing_as(
        "The signer is not one of the trusted certificates, nor validly issued by one."
    ):
        if not seal.signer.may_seal:
            raise FaultError("The signer's certificate does not allow it to sign.")
        # With a list of roots, even an empty one, the system's own are not consulted.
        context = ValidationContext(
            trust_roots=[each.asn1 for each in trusted if each.asn1.ca],
            other_certs=[each.asn1 for each in seal.chain],
            moment=seal.made_at,
            allow_fetching=False,
        )
        validator = CertificateValidator(seal.signer.asn1, validation_context=context)
        path = asyncio.run(validator.async_validate_path())
        return Identity.from_der(path.first.dump())
