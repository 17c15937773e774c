from collections.abc import Iterable

from django.core.management.base import CommandParser

from flex.commands import Command
from settlement.cases.report import result_document, result_table
from settlement.payments.rules.totals import UnitTotals


class ResultCommand(Command):
    """A command that prints units' results."""

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("--json", action="store_true", help="print JSON, not a table")

    def print_totals(self, totals: Iterable[UnitTotals], *, as_json: bool) -> None:
        if as_json:
            self.print_json(result_document(totals))
        else:
            self.print_table(result_table(totals))
