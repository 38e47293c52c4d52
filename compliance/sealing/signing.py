"""Putting the seal on a PDF: PAdES, certifying the whole file, with no use of the network."""

import io

from asn1crypto import keys  # type: ignore[import-untyped]
from cryptography.hazmat.primitives.serialization import Encoding, NoEncryption, PrivateFormat
from pyhanko.pdf_utils.extensions import DeveloperExtension
from pyhanko.pdf_utils.generic import ArrayObject, NameObject, TextStringObject
from pyhanko.pdf_utils.incremental_writer import IncrementalPdfFileWriter
from pyhanko.sign.fields import MDPPerm, SigSeedSubFilter
from pyhanko.sign.signers import PdfSignatureMetadata, PdfSigner, SimpleSigner
from pyhanko_certvalidator.registry import SimpleCertificateStore

from compliance.sealing.credentials import Credentials
from compliance.sealing.integrity import CHAIN_KEY

OPTIONS = PdfSignatureMetadata(
    field_name="Seal",
    subfilter=SigSeedSubFilter.PADES,
    certify=True,
    docmdp_permissions=MDPPerm.NO_CHANGES,
)


class _Writer(IncrementalPdfFileWriter):
    """Stays with PDF 1.7, on which PDF/A-3 rests. For an elliptic key pyHanko would declare 2.0."""

    def ensure_output_version(self, version: tuple[int, int]) -> None:
        super().ensure_output_version(min(version, (1, 7)))  # type: ignore[no-untyped-call]

    def register_extension(self, ext: DeveloperExtension) -> None:
        if ext.base_version != "/2.0":
            super().register_extension(ext)


def seal(pdf: bytes, credentials: Credentials) -> bytes:
    writer = _Writer(io.BytesIO(pdf))
    if credentials.chain:
        listed = ArrayObject(TextStringObject(each.fingerprint) for each in credentials.chain)
        writer.root[NameObject(CHAIN_KEY)] = listed
        writer.update_container(writer.root)
    key = credentials.key.private_bytes(Encoding.DER, PrivateFormat.PKCS8, NoEncryption())
    issuers = SimpleCertificateStore()  # type: ignore[no-untyped-call]
    issuers.register_multiple(each.asn1 for each in credentials.chain)
    signer = SimpleSigner(credentials.identity.asn1, keys.PrivateKeyInfo.load(key), issuers)
    sealed = io.BytesIO()
    PdfSigner(OPTIONS, signer).sign_pdf(writer, output=sealed)
    return sealed.getvalue()
