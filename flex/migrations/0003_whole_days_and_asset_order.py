from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("flex", "0002_append_only_audit"),
    ]

    operations = [
        migrations.AddField(
            model_name="meter",
            name="whole_from",
            field=models.DateField(null=True),
        ),
        migrations.AddField(
            model_name="meter",
            name="whole_to",
            field=models.DateField(null=True),
        ),
        migrations.AddIndex(
            model_name="asset",
            index=models.Index(fields=["provider", "name", "cpe", "id"], name="own_asset_by_name"),
        ),
    ]
