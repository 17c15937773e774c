from argparse import ArgumentParser
from itertools import groupby
from os.path import relpath
from pathlib import Path
from typing import Any

from django.core.management import CommandError

from flex import commands
from folga import translations


class Command(commands.Command):
    help = "Print the texts that have no Portuguese yet, as entries for a .po file."
    needs_database = False

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("paths", nargs="*", type=Path, help="files or folders; default: all")

    def handle(self, *args: Any, paths: list[Path], **options: Any) -> None:
        for path in paths:
            if not path.exists():
                raise CommandError(f"{path} does not exist.")
        missing = translations.untranslated(translations.source_files(paths))
        for file, texts in groupby(missing, key=lambda text: text.file):
            self.stdout.write(f"# {relpath(file)}")
            for text in texts:
                self.stdout.write(f"{text.as_entry()}\n")
        mismatched = translations.mismatched()
        for fault in (*mismatched, *translations.conflicting()):
            self.warn(fault)
        if missing or mismatched:
            raise CommandError(f"{len(missing)} untranslated, {len(mismatched)} mismatched.")
