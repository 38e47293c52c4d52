import django.db.models.functions.comparison
from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("gas", "0002_certified_composition"),
        ("lab", "0009_keys_and_changes"),
    ]

    operations = [
        migrations.AddIndex(
            model_name="analysis",
            index=models.Index(
                django.db.models.functions.comparison.Coalesce("voided_at", "created_at"),
                models.F("id"),
                name="analysis_updated",
            ),
        ),
    ]
