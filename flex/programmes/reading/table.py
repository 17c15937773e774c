"""CSV and xlsx: one row for each period, with the unit of its value in the heading."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from datetime import datetime, timedelta
from decimal import Decimal
from itertools import pairwise

from flex.assets.rules import InvalidCpe, clean_cpe
from flex.batches import grouped
from flex.calendar.rules import EPOCH, quarter_at
from flex.errors import Message, gettext_noop
from flex.files.cells import Limits, shown
from flex.files.errors import BadHeading, BadValue, NeedsDecimalMark, Place
from flex.files.rows import Row, Table, read_table
from flex.numbers import watts
from flex.programmes.reading.series import Answers, NeedsResolution, ProgrammeFile, series_of
from flex.programmes.rules import RESOLUTIONS

_KILO = {"kw": 1, "mw": 1000, "kwh": 1, "mwh": 1000}
_REQUIRED = {"start": ["início", "start time", "hora de início"]}
_OPTIONAL = {
    "cpe": ["código de ponto de entrega"],
    "end": ["fim", "end time", "hora de fim"],
    "resolution_minutes": ["resolution", "resolução", "resolução minutos"],
    **{f"injection_{u}": [f"injeção {u}", f"injecção {u}"] for u in _KILO},
}
_MINUTE = timedelta(minutes=1)
_UNCLEAR = gettext_noop(
    "it is unclear how long each value lasts: the rows are not all 15 minutes apart, nor all 60. "
    "Add any missing rows or a column “end”, or say whether the resolution is 15 or 60 minutes."
)


@dataclass(frozen=True)
class _Line:
    place: Place
    cpe: str
    start: datetime
    value: Decimal
    minutes: int | None


def read(content: bytes, place: Place, answers: Answers) -> ProgrammeFile:
    table = read_table(
        content, name=place.file, required=_REQUIRED, optional=_OPTIONAL, limits=Limits()
    )
    unit = _unit(table)
    slots: dict[tuple[str, int, int], int] = {}
    for cpe, lines in grouped((one.cpe, one) for one in _lines(table, unit, answers)).items():
        lines.sort(key=lambda line: line.start)
        for line, minutes in zip(lines, _resolutions(lines, answers, table.place), strict=True):
            to_kw = _KILO[unit] * (60 // minutes if unit.endswith("wh") else 1)
            slots[cpe, minutes, quarter_at(line.start)] = watts(to_kw * line.value)
    template = gettext_noop("Read as a table, with the values under “%(heading)s”.")
    layout = Message(template, {"heading": table.headings[f"injection_{unit}"]})
    return ProgrammeFile(place.file, layout, series_of(slots), table.warnings)


def _unit(table: Table) -> str:
    units = [unit for unit in _KILO if f"injection_{unit}" in table.headings]
    if len(units) != 1:
        template = gettext_noop("it needs exactly one of these columns: %(headings)s.")
        headings = ", ".join(f"injection_{unit}" for unit in _KILO)
        raise table.place.refusal(BadHeading, template, headings=headings)
    return units[0]


def _lines(table: Table, unit: str, answers: Answers) -> list[_Line]:
    starts, ends = (table.instants(name, order=answers.dates) for name in ("start", "end"))
    values = _values(table, f"injection_{unit}", answers)
    lines = []
    for row, start, end, value in zip(table.rows, starts, ends, values, strict=True):
        if start is None or value is None:
            template = gettext_noop("it needs a start and a value. Write 0 for no injection.")
            raise row.place.refusal(BadValue, template)
        lines.append(_Line(row.place, _cpe(row, table), start, value, _stated(row, start, end)))
    return lines


def _values(table: Table, name: str, answers: Answers) -> list[Decimal | None]:
    """Never assume a decimal mark: a version cannot be taken back, and may forfeit its day."""
    warned = len(table.warnings)
    with suppress(NeedsDecimalMark):
        values = table.decimals(name, decimal=answers.decimal)
        if len(table.warnings) == warned:
            return values
    template = gettext_noop(
        "a number such as 1.500 or 1,500 may have decimals or thousands. Say whether the decimal "
        "mark is the point or the comma."
    )
    raise table.place.refusal(NeedsDecimalMark, template)


def _cpe(row: Row, table: Table) -> str:
    try:
        return clean_cpe(row.text("cpe")) if "cpe" in table.headings else ""
    except InvalidCpe as error:
        raise row.place.refusal(BadValue, "%(cause)s", cause=error.message) from None


def _stated(row: Row, start: datetime, end: datetime | None) -> int | None:
    """Return the minutes that a row says it lasts, if it does."""
    stated = {row.text("resolution_minutes"), f"{(end - start) / _MINUTE:g}" if end else ""} - {""}
    if len(stated) > 1 or not stated <= set(map(str, RESOLUTIONS)):
        template = gettext_noop("a period lasts 15 or 60 minutes, but this one has %(minutes)s.")
        raise row.place.refusal(BadValue, template, minutes=shown(" / ".join(sorted(stated))))
    return int(stated.pop()) if stated else None


def _resolutions(lines: Sequence[_Line], answers: Answers, place: Place) -> list[int]:
    """Return each line's minutes, once it is sure that none overlaps the next."""
    steps = {(after.start - line.start) / _MINUTE for line, after in pairwise(lines)} - {0}
    evident = next((minutes for minutes in RESOLUTIONS if steps == {minutes}), None)
    found = [line.minutes or answers.resolution_minutes or evident or 0 for line in lines]
    if not all(found):
        raise place.refusal(NeedsResolution, _UNCLEAR)
    for line, minutes, after in zip(lines, found, [*lines[1:], None], strict=True):
        if (line.start - EPOCH) % (minutes * _MINUTE):
            template = gettext_noop("a period of %(minutes)s minutes cannot start at this time.")
            raise line.place.refusal(BadValue, template, minutes=minutes)
        if after and after.start < line.start + minutes * _MINUTE:
            template = gettext_noop("it repeats the period of row %(row)s. Keep only one of them.")
            raise after.place.refusal(BadValue, template, row=line.place.row)
    return found
