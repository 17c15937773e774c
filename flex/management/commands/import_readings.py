from argparse import ArgumentParser
from dataclasses import asdict
from pathlib import Path
from typing import IO, Any, cast

from django.utils import timezone
from rich.console import Console
from rich.progress import Progress
from rich.table import Table

from flex.access.roles import SYSTEM
from flex.commands import Command as BaseCommand
from flex.files import cells
from flex.metering.operations import store_readings
from flex.metering.reading import combine
from flex.metering.reading.options import add_reading_options, read_with_options


class Command(BaseCommand):
    help = "Store the readings in meter files. If any file is refused, nothing is stored."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("files", nargs="+", type=Path, metavar="FILE")
        add_reading_options(parser)
        parser.add_argument("--json", action="store_true", help="print the counts as JSON")

    def handle(self, *args: Any, **options: Any) -> None:
        paths = [Path(path) for path in options["files"]]
        console = Console(file=cast(IO[str], self.stderr._out))
        with Progress(console=console, redirect_stdout=False, redirect_stderr=False) as bars:
            reading = bars.add_task("Reading", total=len(paths))

            def file_progress(index: int) -> cells.Progress:
                return lambda done, size: bars.update(reading, completed=index + done / (size or 1))

            files = [read_with_options(p, options, file_progress(n)) for n, p in enumerate(paths)]
            series = combine(files)
            storing = bars.add_task("Storing", total=len(series))
            outcome = store_readings(
                series=series,
                source=", ".join(path.name for path in paths),
                by=SYSTEM,
                progress=lambda done, _: bars.update(storing, completed=done),
            )
        for file in files:
            for warning in file.seen_at(timezone.now()).warnings:
                self.warn(warning)
        counts = {
            "files": len(files),
            "meters": len(series),
            "readings": sum(len(one.quarters) for one in series),
            **asdict(outcome),
        }
        if options["json"]:
            self.print_json(counts)
        else:
            self._print_table(counts)

    def _print_table(self, counts: dict[str, int]) -> None:
        table = Table(*(name.replace("_", " ").capitalize() for name in counts))
        table.add_row(*(f"{count:,}" for count in counts.values()))
        Console(file=cast(IO[str], self.stdout._out)).print(table)
