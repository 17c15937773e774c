from pathlib import Path
from typing import Any

from django.core.management.base import CommandParser

from flex import commands
from flex.access.roles import SYSTEM
from settlement.cases.operations import load_case
from settlement.cases.reading import read_case


class Command(commands.Command):
    help = "Store a case as ordinary assets, contracts, instructions, programmes and readings."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("case", type=Path)
        parser.add_argument("--json", action="store_true", help="print the counts as JSON")

    def handle(self, *args: Any, **options: Any) -> None:
        case = read_case(options["case"])
        for warning in case.warnings:
            self.warn(warning)
        load_case(case=case, by=SYSTEM)
        if case.extra_holidays or case.amendments:
            self.warn("The case's holidays and parameters now apply to every unit in the database.")
        counts = {
            "units": len(case.units),
            "assets": len(case.sites),
            "instructions": sum(len(unit.calls) for unit in case.units),
            "programmes": sum(map(len, case.programmes.values())),
            "readings": sum(len(series.quarters) for series in case.series),
        }
        if options["json"]:
            self.print_json(counts)
        else:
            listed = ", ".join(f"{name}: {count}" for name, count in counts.items())
            self.stdout.write(f"Loaded {case.name} ({listed}).")
