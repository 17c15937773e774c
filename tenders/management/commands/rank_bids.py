from pathlib import Path
from typing import Any

from django.core.management.base import CommandParser

from flex import commands
from tenders.awards.bid_file import read_bid_file
from tenders.awards.report import ranking_document, ranking_table
from tenders.awards.rules import rank


class Command(commands.Command):
    help = "Rank a tender's bids, given as a JSON file, and award power. It needs no database."
    needs_database = False

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("file", type=Path)
        parser.add_argument("--json", action="store_true", help="print JSON, not a table")

    def handle(self, *args: Any, **options: Any) -> None:
        document, warnings = read_bid_file(options["file"])
        for warning in warnings:
            self.warn(warning)
        order = rank(document.tender.as_need(), [bid.as_offer() for bid in document.bids])
        if options["json"]:
            self.print_json(ranking_document(order))
        else:
            self.print_table(ranking_table(order))
