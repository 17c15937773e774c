from django.db import migrations

from flex.audit import triggers


class Migration(migrations.Migration):
    dependencies = [("flex", "0001_initial")]
    operations = [
        migrations.RunPython(
            lambda apps, editor: triggers.install(editor.connection),
            lambda apps, editor: triggers.remove(editor.connection),
        )
    ]
