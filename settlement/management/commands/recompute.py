from pathlib import Path
from typing import Any

from django.core.management.base import CommandParser

from settlement.cases.printing import ResultCommand
from settlement.cases.reading import read_case
from settlement.cases.rules import settle_case


class Command(ResultCommand):
    help = "Settle a case, a folder or a zip, without a database."
    needs_database = False

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("case", type=Path)
        super().add_arguments(parser)

    def handle(self, *args: Any, **options: Any) -> None:
        case = read_case(options["case"])
        for warning in case.warnings:
            self.warn(warning)
        self.print_totals(settle_case(case), as_json=options["json"])
