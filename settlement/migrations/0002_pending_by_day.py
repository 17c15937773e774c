from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("settlement", "0001_initial"),
        ("tenders", "0001_initial"),
    ]

    operations = [
        migrations.AddIndex(
            model_name="instructionresult",
            index=models.Index(
                condition=models.Q(("is_current", True), ("status", "pending")),
                fields=["day"],
                name="result_pending_by_day",
            ),
        ),
    ]
