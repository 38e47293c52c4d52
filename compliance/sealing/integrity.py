"""Whether a PDF is, to the byte, the file that was sealed."""

import io
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from datetime import UTC, datetime

from asn1crypto import cms  # type: ignore[import-untyped]
from pyhanko.pdf_utils.decode_limits import DecodeLimits, StreamDecodeLimits
from pyhanko.pdf_utils.reader import PdfFileReader
from pyhanko.sign.validation import EmbeddedPdfSignature
from pyhanko.sign.validation.generic_cms import validate_sig_integrity

from compliance.sealing.identity import Identity
from guardband import limits

# A signature does not cover its issuers' certificates, so the file's catalogue lists them.
CHAIN_KEY = "/GuardbandSealChain"
DIGESTS = ("sha256", "sha384", "sha512")
MECHANISMS = {"rsa": "rsa", "ec": "ecdsa"}
DAMAGED = "The seal is damaged."


class FaultError(Exception):
    """Why a file does not verify, in a sentence."""


@dataclass(frozen=True)
class Seal:
    """`made_at` is by the signer's own clock."""

    signer: Identity
    chain: list[Identity]
    made_at: datetime


@contextmanager
def failing_as(message: str) -> Iterator[None]:
    """The PDF and ASN.1 parsers meet a damaged file with nearly every kind of exception."""
    try:
        yield
    except FaultError:
        raise
    except Exception:
        raise FaultError(message) from None


def open_pdf(data: bytes) -> PdfFileReader:
    if b"%PDF-" not in data[:1024]:
        raise FaultError("This is not a PDF file.")
    most = StreamDecodeLimits(max_output_size=limits.UNPACKED_BYTES)
    with failing_as("This PDF cannot be read: it is damaged, cut short or added to."):
        reader = PdfFileReader(io.BytesIO(data), decode_limits=DecodeLimits(per_stream=most))
        if reader.encrypted:
            raise FaultError("This PDF is encrypted, which no issued file is.")
    return reader


def intact_seal(data: bytes, reader: PdfFileReader) -> Seal:
    with failing_as(DAMAGED):
        signatures = reader.embedded_signatures
        if not signatures:
            raise FaultError("This file has no seal. It may be a preview, or a copy saved anew.")
        signature = signatures[0]
        _check_signature(signature)
        if len(signatures) > 1:
            raise FaultError("Another signature was added after the file was sealed.")
        _check_coverage(data, signature)
        chain = [Identity.from_der(each.dump()) for each in signature.other_embedded_certs]
        listed = reader.root.get(CHAIN_KEY, ())
        made_at = signature.self_reported_timestamp
        if any(each.fingerprint not in listed for each in chain):
            raise FaultError("The seal holds a certificate that it was not made with.")
        if not (made_at and made_at.tzinfo):
            raise FaultError("The seal does not say when it was made.")
        return Seal(Identity.from_der(signature.signer_cert.dump()), chain, made_at.astimezone(UTC))


def _check_signature(signature: EmbeddedPdfSignature) -> None:
    if signature.md_algorithm not in DIGESTS:
        raise FaultError("The seal is damaged, or made with a hash that is not accepted.")
    is_intact, is_valid = validate_sig_integrity(
        signature.signer_info, signature.signer_cert, "data", signature.compute_digest()
    )
    if not is_valid:
        raise FaultError(DAMAGED)
    if not is_intact:
        raise FaultError("The file was changed after it was sealed.")


def _check_coverage(data: bytes, signature: EmbeddedPdfSignature) -> None:
    """No signature covers its own place in the file, so that may be written in one way only."""
    start, gap_start, gap_end, rest = signature.byte_range
    if start != 0 or not 0 < gap_start < gap_end or gap_end + rest != len(data):
        raise FaultError("The seal does not cover the whole file: something was added to it.")
    digits = _envelope(signature).hex().upper().encode()
    if data[gap_start:gap_end] != b"<" + digits.ljust(gap_end - gap_start - 2, b"0") + b">":
        raise FaultError("The seal's own bytes were changed after it was made.")


def _envelope(signature: EmbeddedPdfSignature) -> bytes:
    """The CMS structure (RFC 5652), built afresh from those of its parts that are signed."""
    signer, given = signature.signer_cert, signature.signer_info
    digest = {"algorithm": signature.md_algorithm}
    mechanism = f"{signature.md_algorithm}_{MECHANISMS[signer.public_key.algorithm]}"
    named = {"issuer": signer.issuer, "serial_number": signer.serial_number}
    info = {
        "version": "v1",
        "sid": {"issuer_and_serial_number": named},
        "digest_algorithm": digest,
        "signature_algorithm": {"algorithm": mechanism},
        "signed_attrs": given["signed_attrs"].untag(),
        "signature": given["signature"].native,
    }
    content = {
        "version": "v1",
        "digest_algorithms": [digest],
        "encap_content_info": {"content_type": "data"},
        "certificates": [signer, *signature.other_embedded_certs],
        "signer_infos": [info],
    }
    return bytes(cms.ContentInfo({"content_type": "signed_data", "content": content}).dump())
