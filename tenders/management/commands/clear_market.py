from pathlib import Path
from typing import Any

from django.core.management.base import CommandParser

from flex import commands
from flex.documents import content_of
from tenders.reserves.files.clearing import clear_file


class Command(commands.Command):
    help = "Clear a national reserve market, given as a JSON file. It needs no database."
    needs_database = False

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("file", type=Path)
        parser.add_argument("--json", action="store_true", help="the result is JSON in any case")

    def handle(self, *args: Any, **options: Any) -> None:
        path = options["file"]
        result, unknown = clear_file(content_of(path), name=str(path))
        if unknown:
            self.warn(f"{path}: unknown fields were ignored: {', '.join(map(ascii, unknown))}")
        self.print_json(result)
