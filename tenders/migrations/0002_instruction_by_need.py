from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("tenders", "0001_initial"),
    ]

    operations = [
        migrations.AddIndex(
            model_name="instruction",
            index=models.Index(fields=["need", "end"], name="instruction_by_need"),
        ),
    ]
