import django.db.models.deletion
import django.utils.timezone
from django.conf import settings
from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("lab", "0006_job_lanes"),
    ]

    operations = [
        migrations.RemoveIndex(
            model_name="auditentry",
            name="lab_auditen_record__b5e087_idx",
        ),
        migrations.AlterField(
            model_name="auditentry",
            name="at",
            field=models.DateTimeField(default=django.utils.timezone.now),
        ),
        migrations.AlterField(
            model_name="auditentry",
            name="person",
            field=models.ForeignKey(
                db_index=False,
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to=settings.AUTH_USER_MODEL,
            ),
        ),
        migrations.AddIndex(
            model_name="auditentry",
            index=models.Index(fields=["record_type", "record_id", "id"], name="audit_of_record"),
        ),
        migrations.AddIndex(
            model_name="auditentry",
            index=models.Index(fields=["id", "at"], name="audit_in_order"),
        ),
        migrations.AddIndex(
            model_name="auditentry",
            index=models.Index(fields=["record_type", "id", "at"], name="audit_by_type"),
        ),
        migrations.AddIndex(
            model_name="auditentry",
            index=models.Index(
                fields=["action", "id", "at", "record_type"], name="audit_by_action"
            ),
        ),
        migrations.AddIndex(
            model_name="auditentry",
            index=models.Index(
                fields=["person", "id", "at", "record_type", "action"], name="audit_by_person"
            ),
        ),
        migrations.AddIndex(
            model_name="auditentry",
            index=models.Index(fields=["digest"], name="audit_by_digest"),
        ),
    ]
