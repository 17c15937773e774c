"""The command-line options that answer the reader's questions."""

from argparse import ArgumentParser
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from flex.files.cells import Progress
from flex.files.dates import DATE_ORDERS
from flex.files.numbers import MARKS
from flex.metering.reading.errors import NeedsCpe, NeedsDateOrder, NeedsDecimalMark, NeedsLabels
from flex.metering.reading.meter_file import MeterFile
from flex.metering.reading.reader import LABELS, read_meter_file

_FLAGS = {
    NeedsCpe: "--cpe",
    NeedsLabels: "--labels start or --labels end",
    NeedsDecimalMark: "--decimal point or --decimal comma",
    NeedsDateOrder: "--dates dmy or --dates mdy",
}
"""The portal and the API share the reader's messages, so only here are flags named."""


def add_reading_options(parser: ArgumentParser) -> None:
    parser.add_argument("--cpe", help="whose readings these are, where the file does not say")
    parser.add_argument(
        "--labels", choices=LABELS, help="whether a time starts or ends its quarter-hour"
    )
    parser.add_argument("--decimal", choices=MARKS, help="the decimal mark, where it is in doubt")
    parser.add_argument(
        "--dates", choices=DATE_ORDERS, help="whether a date has its day or its month first"
    )


def read_with_options(
    path: Path, options: Mapping[str, Any], progress: Progress | None = None
) -> MeterFile:
    answers = {key: options[key] for key in ("cpe", "labels", "decimal", "dates")}
    try:
        return read_meter_file(path, name=str(path), progress=progress, **answers)
    except (NeedsCpe, NeedsLabels, NeedsDecimalMark, NeedsDateOrder) as question:
        kind = type(question)
        raise kind("%(cause)s Use %(flags)s.", cause=question.message, flags=_FLAGS[kind]) from None
