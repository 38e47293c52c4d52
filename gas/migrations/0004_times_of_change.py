"""A material's `offers` change when its certificate gets a composition."""

from typing import Any

from django.db import migrations


def catch_up(apps: Any, editor: Any) -> None:
    equipment = apps.get_model("lab", "Equipment").objects
    compositions = apps.get_model("gas", "CertifiedComposition").objects
    for pk, time in list(compositions.values_list("calibration__equipment", "updated_at")):
        equipment.filter(pk=pk, updated_at__lt=time).update(updated_at=time)


class Migration(migrations.Migration):
    dependencies = [("gas", "0003_analysis_updated")]

    operations = [migrations.RunPython(catch_up, migrations.RunPython.noop)]
