from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from flex import commands
from folga.backups.archive import key_check, restore


class Command(commands.Command):
    help = "Fill an empty database, and the uploads, from a backup."
    needs_database = False

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("file", type=Path, help="what `backup` wrote")

    def handle(self, *args: Any, file: Path, **options: Any) -> None:
        manifest = restore(file)
        if manifest.key_check != key_check():
            self.warn("The site had another SECRET_KEY. Set that one before you start it.")
        self.stdout.write(
            f"Restored the site as of {manifest.created_at}. Uploads: {len(manifest.uploads)}. "
            "Run `migrate`, then start it."
        )
