from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.core.management import CommandError
from django.db import connection
from django.utils import timezone

from flex import commands
from flex.uploads.models import Document
from folga.backups.archive import back_up, missing_uploads


class Command(commands.Command):
    help = "Write the database and the uploads to one file, while the site runs."
    needs_database = False  # A database may be backed up before an upgrade's `migrate`.

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("target", help="a new file, or a folder for a dated one")
        parser.add_argument("--json", action="store_true", help="print JSON instead of text")

    def handle(self, *args: Any, target: str, **options: Any) -> None:
        if Document._meta.db_table not in connection.introspection.table_names():
            raise CommandError("This database is not Folga's. See FOLGA_DATA_DIR and DATABASE_URL.")
        now = timezone.now()
        file = Path(target)
        if file.is_dir():
            file /= f"folga-{now:%Y%m%dT%H%M%SZ}.zip"
        elif target.endswith("/"):
            raise CommandError(f"There is no folder {target}. Create it first.")
        manifest = back_up(file, now=now)
        if options["json"]:
            self.print_json({"file": str(file), "uploads": len(manifest.uploads)})
        else:
            self.stdout.write(f"Wrote {file}. Uploads: {len(manifest.uploads)}.")
        if missing := missing_uploads(manifest):
            raise CommandError(
                f"The backup is written, but {len(missing)} of the site's uploads are missing "
                f"or changed on disk, such as {missing[0]}."
            )
