import django.core.validators
import django.db.models.deletion
from django.db import migrations, models

import lab.models.laboratory
import lab.numbering


class Migration(migrations.Migration):
    dependencies = [
        ("lab", "0001_initial"),
    ]

    operations = [
        migrations.CreateModel(
            name="Picture",
            fields=[
                ("sha256", models.CharField(max_length=64, primary_key=True, serialize=False)),
                ("media_type", models.CharField(max_length=20)),
                ("content", models.BinaryField()),
            ],
        ),
        migrations.AddField(
            model_name="laboratory",
            name="certificate_numbers",
            field=models.CharField(
                default="{year}-####",
                help_text="With the same pattern as test reports, they share one counter.",
                max_length=30,
                validators=[lab.numbering.check_pattern],
                verbose_name="numbers of calibration certificates",
            ),
        ),
        migrations.AddField(
            model_name="laboratory",
            name="country",
            field=models.CharField(
                blank=True,
                help_text="Two letters, such as DE. Digital calibration certificates need it.",
                max_length=2,
                validators=[
                    django.core.validators.RegexValidator(
                        "^[A-Z]{2}$", "Give two capital letters, such as DE."
                    )
                ],
                verbose_name="country code",
            ),
        ),
        migrations.AddField(
            model_name="laboratory",
            name="decimal_mark",
            field=models.CharField(
                choices=[(".", "Point: 9.4"), (",", "Comma: 9,4")],
                default=".",
                max_length=1,
                verbose_name="decimal mark on reports",
            ),
        ),
        migrations.AddField(
            model_name="laboratory",
            name="report_numbers",
            field=models.CharField(
                default="{year}-####",
                help_text="# marks the counter's digits; {year} or {yy} starts it again each year.",
                max_length=30,
                validators=[lab.numbering.check_pattern],
                verbose_name="numbers of test reports",
            ),
        ),
        migrations.AddField(
            model_name="laboratory",
            name="web_address",
            field=models.CharField(
                blank=True,
                help_text="Where clients reach Guardband. QR codes and e-mails point to it.",
                max_length=200,
                validators=[lab.models.laboratory.is_origin],
                verbose_name="web address",
            ),
        ),
        migrations.AddField(
            model_name="method",
            name="indication_input",
            field=models.CharField(blank=True, max_length=200, verbose_name="indication"),
        ),
        migrations.AddField(
            model_name="method",
            name="reference_input",
            field=models.CharField(blank=True, max_length=200, verbose_name="reference value"),
        ),
        migrations.AddField(
            model_name="person",
            name="gives_opinions",
            field=models.BooleanField(
                default=False,
                help_text="For a QA manager. Only they can approve a report that has an opinion.",
                verbose_name="authorised to give opinions and interpretations",
            ),
        ),
        migrations.AddField(
            model_name="laboratory",
            name="logo",
            field=models.ForeignKey(
                blank=True,
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to="lab.picture",
            ),
        ),
    ]
