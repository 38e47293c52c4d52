from django.conf import settings
from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("compliance", "0005_list_indexes"),
        ("lab", "0008_wider_indexes"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.RemoveIndex(
            model_name="report",
            name="report_by_status",
        ),
        migrations.AddIndex(
            model_name="report",
            index=models.Index(
                fields=["status", "updated_at", "id", "submission"], name="report_by_status"
            ),
        ),
    ]
