"""Reading one meter file, sheet by sheet."""

from collections import Counter
from collections.abc import Collection, Iterable
from dataclasses import replace
from pathlib import Path

from flex.assets.rules import clean_cpe
from flex.errors import Message, gettext_noop
from flex.files.cells import Limits, Progress, Sheet, words
from flex.files.dates import DATE_ORDERS
from flex.files.errors import BadFile, BadHeading, BadValue, NoHeader, Place
from flex.files.numbers import MARKS
from flex.files.sheets import open_sheets
from flex.metering.reading.errors import NoReadings
from flex.metering.reading.layout import is_header
from flex.metering.reading.meter_file import MeterFile, combine
from flex.metering.reading.sheet import Options, SheetReader

LIMITS = Limits(file_bytes=8_000_000_000, rows=100_000_000)
LABELS = ("start", "end")

_WARNINGS_OF_A_KIND = 5
_OPERATORS_SHEETS = ("leituras", "dados de energia")
_NO_READINGS = gettext_noop("there are no readings in it.")
_EDGES = {
    "start": gettext_noop("%(columns)s Each time starts its quarter-hour."),
    "end": gettext_noop("%(columns)s Each time ends its quarter-hour."),
}


def read_meter_file(
    source: Path | bytes,
    *,
    name: str,
    cpe: str | None = None,
    labels: str | None = None,
    decimal: str | None = None,
    dates: str | None = None,
    progress: Progress | None = None,
    limits: Limits = LIMITS,
) -> MeterFile:
    """Read a file whole, or refuse it. Each option answers one of the `Needs...` refusals.

    `progress` is told how many bytes have been read, and of how many.
    """
    for value, choices in ((labels, LABELS), (decimal, MARKS), (dates, DATE_ORDERS)):
        _check_choice(value, choices)
    options = Options(clean_cpe(cpe) if cpe else None, labels, MARKS.get(decimal or ""), dates)
    marks: dict[Place, str] = {}
    while True:
        with open_sheets(
            source, name=name, is_header=is_header, limits=limits, progress=progress
        ) as sheets:
            if file := _read(sheets, name, options, marks):
                return file


def _check_choice(value: str | None, choices: Collection[str]) -> None:
    if value and value not in choices:
        template = gettext_noop("“%(value)s” is not one of: %(choices)s.")
        raise BadValue(template, value=value[:40], choices=", ".join(choices))


def _read(
    sheets: Iterable[Sheet], name: str, options: Options, marks: dict[Place, str]
) -> MeterFile | None:
    """Return nothing, and add to `marks`, if a sheet turns out to have thousands marks."""
    files: list[MeterFile] = []
    skipped: list[tuple[Sheet, BadFile]] = []
    for sheet in sheets:
        mark = marks.get(sheet.place, options.decimal_mark)
        reader = SheetReader(sheet, replace(options, decimal_mark=mark))
        try:
            mark = reader.gather()
        except (NoHeader, BadHeading) as refusal:
            if reader.sections:
                raise
            skipped.append((sheet, refusal))
            continue
        if mark:
            marks[sheet.place] = mark
            return None
        if reader.sections:
            files.append(_sheet_file(sheet, reader, options))
    warnings = [*_left_out(skipped, bool(files)), *(w for file in files for w in file.warnings)]
    if not files:
        raise Place(name).refusal(NoReadings, _NO_READINGS)
    if not (series := combine(files)):
        warnings.append(Place(name).warning(_NO_READINGS))
    return MeterFile(name, series, _few_of_each(warnings), files[0].layout)


def _sheet_file(sheet: Sheet, reader: SheetReader, options: Options) -> MeterFile:
    series, layout = list(reader.series()), reader.sections[0].layout
    edge = layout.time.edge or options.labels or "end"
    if options.labels not in (None, "", edge):
        template = gettext_noop("the heading says what a time marks, so your choice was not used.")
        reader.warnings.append(sheet.place.warning(template))
    name = f"{sheet.place.file} ({sheet.title})" if sheet.place.sheet else sheet.place.file
    description = Message(_EDGES[edge], {"columns": layout.description})
    return MeterFile(name, series, reader.warnings, description)


def _left_out(skipped: list[tuple[Sheet, BadFile]], others_were_read: bool) -> list[Message]:
    """Refuse a sheet that was meant to hold readings. Warn of one that only might have."""
    warnings = []
    for sheet, refusal in skipped:
        if words(sheet.title).startswith(_OPERATORS_SHEETS):
            raise refusal
        if isinstance(refusal, BadHeading) and not others_were_read:
            raise refusal
        template = gettext_noop("A sheet was left out. %(reason)s")
        if isinstance(refusal, BadHeading):
            warnings.append(Message(template, {"reason": refusal.message}))
    if skipped and not others_were_read:
        raise skipped[0][1]
    return warnings


def _few_of_each(warnings: list[Message]) -> list[Message]:
    counts: Counter[str] = Counter()
    kept = []
    for warning in {str(warning): warning for warning in warnings}.values():
        cause = warning.values.get("cause")
        kind = cause.template if isinstance(cause, Message) else warning.template
        counts[kind] += 1
        if counts[kind] <= _WARNINGS_OF_A_KIND:
            kept.append(warning)
    if more := counts.total() - len(kept):
        kept.append(Message(gettext_noop("More warnings like these: %(count)s."), {"count": more}))
    return kept
