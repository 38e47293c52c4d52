from dataclasses import replace
from typing import Any

from django.db import migrations, models

from lab.trail import chain


def chain_existing_entries(apps: Any, editor: Any) -> None:
    entries = apps.get_model("lab", "AuditEntry").objects
    previous, last = chain.START, 0
    # In batches, since SQLite promises nothing of a table that is written while it is read.
    while batch := list(entries.filter(pk__gt=last).order_by("pk").values_list("pk")[:50]):
        first, last = batch[0][0], batch[-1][0]
        for entry in list(chain.read(entries.filter(pk__range=(first, last)))):
            digest = replace(entry.link, previous=previous).digest()
            entries.filter(pk=entry.link.id).update(
                previous=previous, digest=digest, key_id=chain.key_id()
            )
            previous = digest


class Migration(migrations.Migration):
    dependencies = [("lab", "0002_letterhead_and_calibration")]

    operations = [
        *(
            migrations.AddField(
                model_name="auditentry",
                name=name,
                field=models.CharField(default="", max_length=length),
                preserve_default=False,
            )
            for name, length in [("previous", 64), ("digest", 64), ("key_id", 16)]
        ),
        migrations.RunPython(chain_existing_entries, migrations.RunPython.noop),
    ]
