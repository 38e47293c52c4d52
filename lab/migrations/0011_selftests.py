import django.db.models.deletion
from django.conf import settings
from django.db import migrations, models

import lab.models.base


class Migration(migrations.Migration):
    dependencies = [
        ("lab", "0010_times_of_change"),
    ]

    operations = [
        migrations.CreateModel(
            name="SelfTest",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("ran_at", models.DateTimeField()),
                ("created_at", models.DateTimeField()),
                ("ran_by", models.TextField()),
                ("versions", lab.models.base.ExactJSONField()),
                ("passed", models.BooleanField()),
                ("cases", models.PositiveIntegerField()),
                ("failed_cases", lab.models.base.ExactJSONField()),
                ("pdf", models.BinaryField()),
                ("sha256", models.CharField(max_length=64)),
                (
                    "job",
                    models.OneToOneField(
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="lab.job",
                    ),
                ),
                (
                    "person",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
            options={
                "ordering": ["-id"],
            },
        ),
    ]
