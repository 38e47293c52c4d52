from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("lab", "0007_list_indexes"),
    ]

    operations = [
        migrations.AddIndex(
            model_name="auditentry",
            index=models.Index(fields=["at", "id"], name="audit_by_time"),
        ),
    ]
