from argparse import ArgumentParser
from collections.abc import Iterator
from functools import lru_cache
from pathlib import Path
from typing import Any

from flex.calendar.rules import start_of, utc_text
from flex.commands import Command as BaseCommand
from flex.metering.reading.options import add_reading_options, read_with_options
from flex.metering.series import MISSING, Series

_FIELDS = ("cpe", "start", "net_w", "reactive_var", "estimated")


class Command(BaseCommand):
    help = "Print a meter file as Folga understands it. Nothing is stored."
    needs_database = False

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("file", type=Path, metavar="FILE")
        add_reading_options(parser)
        parser.add_argument("--json", action="store_true", help="print JSON instead of CSV")

    def handle(self, *args: Any, **options: Any) -> None:
        file = read_with_options(Path(options["file"]), options)
        for warning in file.warnings:
            self.warn(warning)
        if options["json"]:
            rows = (row for series in file.series for row in _rows(series))
            self.print_json([dict(zip(_FIELDS, row, strict=True)) for row in rows])
            return
        self.stdout.write(",".join(_FIELDS))
        for series in file.series:
            self.stdout.write("".join(_line(*row) for row in _rows(series)))


def _rows(series: Series) -> Iterator[tuple[str, str, int, int | None, bool]]:
    columns = (series.quarters, series.net_w, series.reactive_var, series.estimated)
    for quarter, net_w, reactive, estimated in zip(*(c.tolist() for c in columns), strict=True):
        yield (
            series.cpe,
            _start(quarter),
            net_w,
            None if reactive == MISSING else reactive,
            estimated,
        )


def _line(cpe: str, start: str, net_w: int, reactive_var: int | None, estimated: bool) -> str:
    return f"{cpe},{start},{net_w},{'' if reactive_var is None else reactive_var},{estimated:d}\n"


@lru_cache(maxsize=65536)
def _start(quarter: int) -> str:
    return utc_text(start_of(quarter))
