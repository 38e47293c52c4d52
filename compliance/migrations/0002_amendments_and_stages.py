import django.db.models.deletion
from django.apps.registry import Apps
from django.conf import settings
from django.db import migrations, models

import lab.models.base


def count_numbers(apps: Apps, editor: object) -> None:
    """Numbers from before there were patterns are all like 2026-0001."""
    reports = apps.get_model("compliance", "Report").objects
    for pk, number in list(reports.exclude(number=None).values_list("pk", "number")):
        year, serial = str(number).split("-")
        reports.filter(pk=pk).update(series=f"{year}-#", serial=int(serial))


class Migration(migrations.Migration):
    dependencies = [
        ("compliance", "0001_initial"),
        ("lab", "0002_letterhead_and_calibration"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.AddField(
            model_name="decisionrule",
            name="distribution",
            field=models.CharField(
                blank=True,
                choices=[
                    ("", "As the method gives it"),
                    ("lognormal", "Lognormal"),
                    ("monte_carlo", "Simulated from the budget (Monte Carlo)"),
                ],
                max_length=20,
                verbose_name="distribution",
            ),
        ),
        migrations.AddField(
            model_name="decisionrule",
            name="low_results",
            field=models.CharField(
                choices=[
                    ("observed", "Judge the value as it was observed"),
                    ("censored", "Judge it as “less than” the limit"),
                ],
                default="observed",
                max_length=20,
                verbose_name="under the quantification limit",
            ),
        ),
        migrations.AddField(
            model_name="decisionrule",
            name="second_rule",
            field=lab.models.base.ExactJSONField(blank=True, editable=False, null=True),
        ),
        migrations.AddField(
            model_name="report",
            name="amends",
            field=models.ForeignKey(
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="amendments",
                to="compliance.report",
            ),
        ),
        migrations.AddField(
            model_name="report",
            name="ended_at",
            field=models.DateTimeField(null=True),
        ),
        migrations.AddField(
            model_name="report",
            name="serial",
            field=models.PositiveIntegerField(null=True),
        ),
        migrations.AddField(
            model_name="report",
            name="series",
            field=models.CharField(blank=True, max_length=40),
        ),
        migrations.AddField(
            model_name="report",
            name="token",
            field=models.CharField(blank=True, max_length=40, null=True, unique=True),
        ),
        migrations.AddField(
            model_name="report",
            name="type",
            field=models.CharField(
                choices=[("test", "Test report"), ("calibration", "Calibration certificate")],
                default="test",
                max_length=20,
            ),
        ),
        migrations.AddField(
            model_name="report",
            name="withdrawal_reason",
            field=models.TextField(blank=True),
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
                db_index=True,
                default="draft",
                max_length=20,
            ),
        ),
        migrations.AlterField(
            model_name="resultrow",
            name="method",
            field=models.ForeignKey(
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
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to="lab.revision",
            ),
        ),
        migrations.AddConstraint(
            model_name="report",
            constraint=models.UniqueConstraint(fields=("series", "serial"), name="report_serial"),
        ),
        migrations.RunPython(count_numbers, migrations.RunPython.noop),
    ]
