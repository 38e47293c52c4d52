import django.db.models.deletion
from django.apps.registry import Apps
from django.conf import settings
from django.db import migrations, models


def note_days_of_testing(apps: Apps, schema_editor: object) -> None:
    reports = apps.get_model("compliance", "Report").objects
    frozen = reports.exclude(submission=None).values_list("pk", "submission__snapshot")
    days = [(pk, it["tested_from"], it["tested_to"]) for pk, it in frozen.iterator(100)]
    for pk, first, last in days:
        reports.filter(pk=pk).update(first_tested=first, last_tested=last or first)


class Migration(migrations.Migration):
    dependencies = [
        ("compliance", "0004_gas_analyses"),
        ("gas", "0002_certified_composition"),
        ("lab", "0007_list_indexes"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.AddField(
            model_name="report",
            name="first_tested",
            field=models.DateField(null=True),
        ),
        migrations.AddField(
            model_name="report",
            name="last_tested",
            field=models.DateField(null=True),
        ),
        migrations.AlterField(
            model_name="report",
            name="status",
            field=models.CharField(
                choices=[
                    ("draft", "Draft"),
                    ("submitted", "Awaiting approval"),
                    ("returned", "Returned"),
                    ("approved", "Approved"),
                    ("issued", "Issued"),
                    ("superseded", "Superseded"),
                    ("withdrawn", "Withdrawn"),
                    ("discarded", "Discarded"),
                ],
                default="draft",
                max_length=20,
            ),
        ),
        migrations.AlterField(
            model_name="resultrow",
            name="method",
            field=models.ForeignKey(
                db_index=False,
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to="lab.method",
            ),
        ),
        migrations.AlterField(
            model_name="resultrow",
            name="revision",
            field=models.ForeignKey(
                db_index=False,
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to="lab.revision",
            ),
        ),
        migrations.AlterField(
            model_name="resultrow",
            name="rule",
            field=models.ForeignKey(
                db_index=False,
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to="compliance.decisionrule",
            ),
        ),
        migrations.AlterField(
            model_name="resultrow",
            name="sampling_revision",
            field=models.ForeignKey(
                db_index=False,
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to="lab.revision",
            ),
        ),
        migrations.AlterField(
            model_name="resultrow",
            name="specification",
            field=models.ForeignKey(
                db_index=False,
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to="compliance.specification",
            ),
        ),
        migrations.AddIndex(
            model_name="report",
            index=models.Index(fields=["status", "updated_at", "id"], name="report_by_status"),
        ),
        migrations.AddIndex(
            model_name="report",
            index=models.Index(
                fields=["client", "updated_at", "id", "status"], name="report_by_client"
            ),
        ),
        migrations.AddIndex(
            model_name="report",
            index=models.Index(fields=["client", "decided_at", "id"], name="report_downloads"),
        ),
        migrations.AddIndex(
            model_name="report",
            index=models.Index(
                fields=["updated_at", "id", "status", "type", "submission"], name="report_in_order"
            ),
        ),
        migrations.AddIndex(
            model_name="report",
            index=models.Index(
                fields=["number", "id", "submission", "first_tested", "last_tested"],
                name="report_by_testing",
            ),
        ),
        migrations.AddIndex(
            model_name="resultrow",
            index=models.Index(fields=["method", "submission"], name="row_by_method"),
        ),
        migrations.AddIndex(
            model_name="resultrow",
            index=models.Index(fields=["revision", "submission"], name="row_by_revision"),
        ),
        migrations.AddIndex(
            model_name="resultrow",
            index=models.Index(
                fields=["sampling_revision", "submission"], name="row_by_sampling_revision"
            ),
        ),
        migrations.AddIndex(
            model_name="resultrow",
            index=models.Index(fields=["specification", "submission"], name="row_by_specification"),
        ),
        migrations.AddIndex(
            model_name="resultrow",
            index=models.Index(fields=["rule", "submission"], name="row_by_rule"),
        ),
        migrations.RunPython(note_days_of_testing, migrations.RunPython.noop),
    ]
