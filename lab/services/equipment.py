"""Calibrations and their certificates."""

import hashlib
from collections.abc import Mapping
from typing import Any

from django.core.files.uploadedfile import UploadedFile
from django.db import transaction
from django.utils.translation import gettext as _

from guardband.errors import DocumentError
from lab.models import Calibration, CertificateFile, Person
from lab.services import audit, records


@transaction.atomic
def save_calibration(
    actor: Person, calibration: Calibration, changes: Mapping[str, Any], version: int | None = None
) -> Calibration:
    fields = dict(changes)
    file: UploadedFile[bytes] | None = fields.pop("file", None)
    calibration = records.save(actor, calibration, fields, version)
    if file:
        attach(actor, calibration, file.name or "", file.read())
    return calibration


@transaction.atomic
def attach(actor: Person, calibration: Calibration, name: str, content: bytes) -> None:
    actor.require(calibration.KEPT_BY)
    if not content:
        raise DocumentError.at("file", message=_("This file is empty."))
    name = "".join(filter(str.isprintable, name))[-200:] or "certificate"
    CertificateFile.objects.create(calibration=calibration, name=name, content=content)
    after = {"file": name, "sha256": hashlib.sha256(content).hexdigest()}
    audit.record(actor, "attached a file to", calibration, after=after)
