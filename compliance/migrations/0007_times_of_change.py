"""A withdrawn report's `replaced_by` changes when its amendment is issued."""

from typing import Any

from django.db import migrations


def catch_up(apps: Any, editor: Any) -> None:
    reports = apps.get_model("compliance", "Report").objects
    replacements = reports.filter(amends__status="withdrawn", certificate__isnull=False)
    for pk, time in list(replacements.values_list("amends", "certificate__created_at")):
        reports.filter(pk=pk, updated_at__lt=time).update(updated_at=time)


class Migration(migrations.Migration):
    dependencies = [("compliance", "0006_wider_indexes")]

    operations = [migrations.RunPython(catch_up, migrations.RunPython.noop)]
