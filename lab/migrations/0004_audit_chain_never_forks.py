from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [("lab", "0003_audit_chain")]

    operations = [
        migrations.AddConstraint(
            model_name="auditentry",
            constraint=models.UniqueConstraint(fields=("previous",), name="audit_never_forks"),
        ),
    ]
