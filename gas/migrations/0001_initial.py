import django.db.models.deletion
from django.conf import settings
from django.db import migrations, models

import lab.models.base


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("lab", "0004_audit_chain_never_forks"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name="TableAnswers",
            fields=[
                (
                    "method",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.PROTECT,
                        primary_key=True,
                        related_name="+",
                        serialize=False,
                        to="lab.method",
                    ),
                ),
                ("answers", lab.models.base.ExactJSONField()),
            ],
        ),
        migrations.CreateModel(
            name="Analysis",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("sample", models.CharField(max_length=200)),
                ("analysed_at", models.DateTimeField()),
                ("responses", lab.models.base.ExactJSONField()),
                ("standard_responses", lab.models.base.ExactJSONField(null=True)),
                ("figures", lab.models.base.ExactJSONField()),
                ("raw_total", models.FloatField()),
                ("warnings", lab.models.base.ExactJSONField()),
                ("software_version", models.CharField(max_length=40)),
                ("created_at", models.DateTimeField(auto_now_add=True)),
                ("is_void", models.BooleanField(default=False)),
                ("voided_at", models.DateTimeField(null=True)),
                ("void_reason", models.TextField(blank=True)),
                (
                    "entered_by",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "method",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="analyses",
                        to="lab.method",
                    ),
                ),
                (
                    "revision",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="analyses",
                        to="lab.revision",
                    ),
                ),
                (
                    "voided_by",
                    models.ForeignKey(
                        db_index=False,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
            options={
                "verbose_name": "gas analysis",
                "verbose_name_plural": "gas analyses",
                "ordering": ["-analysed_at", "-id"],
                "indexes": [
                    models.Index(fields=["analysed_at", "id"], name="analysis_time"),
                    models.Index(
                        fields=["method", "analysed_at", "id"], name="analysis_method_time"
                    ),
                ],
            },
        ),
    ]
