"""Brings `updated_at` up to the last change in the rows that a record shows."""

from typing import Any

from django.db import migrations
from django.db.models import F, OuterRef, Subquery
from django.db.models.functions import Coalesce, Greatest


def catch_up(apps: Any, editor: Any) -> None:
    study, revision, equipment, calibration = (
        apps.get_model("lab", name) for name in ("Study", "Revision", "Equipment", "Calibration")
    )
    study.objects.update(edited_at=F("updated_at"))
    revisions = revision.objects.filter(study=OuterRef("pk"))
    _raise(study, revisions.annotate(time=Coalesce("decided_at", "created_at")))
    calibrations = calibration.objects.filter(equipment=OuterRef("pk"))
    _raise(equipment, calibrations.annotate(time=F("updated_at")))


def _raise(model: Any, parts: Any) -> None:
    latest = Subquery(parts.order_by("-time").values("time")[:1])
    model.objects.update(updated_at=Greatest("updated_at", Coalesce(latest, "updated_at")))


class Migration(migrations.Migration):
    dependencies = [("lab", "0009_keys_and_changes")]

    operations = [migrations.RunPython(catch_up, migrations.RunPython.noop)]
