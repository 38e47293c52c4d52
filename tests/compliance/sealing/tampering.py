"""An issued PDF, and ways to spoil it.

`files/format_1.pdf` was issued by version 0.1.0. Every later version must verify it as it is.
"""

import io
import json
import zlib
from pathlib import Path

from pyhanko.pdf_utils.generic import NameObject, StreamObject
from pyhanko.pdf_utils.incremental_writer import IncrementalPdfFileWriter
from pypdf import PdfReader

from compliance.sealing.attachment import NAME
from compliance.sealing.signing import seal
from compliance.sealing.verification import verify
from tests.compliance.sealing.keyring import certified

FILES = Path(__file__).parent / "files"
ISSUED = (FILES / "format_1.pdf").read_bytes()
# The seal is the one update that an issued file has.
UNSEALED = ISSUED[: ISSUED.index(b"%%EOF") + len(b"%%EOF\n")]


def attached(pdf=ISSUED):
    (content,) = PdfReader(io.BytesIO(bytes(pdf))).attachments[NAME]
    return json.loads(content)


def updated(pdf, content):
    """With an update appended that replaces the attachment."""
    content = content if isinstance(content, bytes) else json.dumps(content).encode()
    writer = IncrementalPdfFileWriter(io.BytesIO(pdf))
    files = writer.root["/Names"]["/EmbeddedFiles"]["/Names"][1]["/EF"]
    packed = {NameObject("/Filter"): NameObject("/FlateDecode")}
    stream = StreamObject(packed, encoded_data=zlib.compress(content, 1))
    files[NameObject("/F")] = writer.add_object(stream)
    writer.update_container(files)
    written = io.BytesIO()
    writer.write(written)
    return written.getvalue()


def resealed(content):
    return seal(updated(UNSEALED, content), certified("Someone else"))


def faults(pdf, trusted=None):
    found = verify(bytes(pdf), trusted)
    return [f"{each.subject}: {each.text}" for each in found if each.is_fault]
