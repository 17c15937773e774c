"""OMIE's unit programmes: MW by market unit, in periods counted from midnight in Madrid."""

import csv
import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date, datetime, time
from decimal import Decimal
from functools import lru_cache
from typing import NamedTuple
from zoneinfo import ZoneInfo

from flex.calendar.rules import ALL_DAYS, ONE_DAY, Period, quarter_at
from flex.errors import Message, gettext_noop
from flex.files.cells import shown
from flex.files.errors import BadValue, Place
from flex.numbers import watts
from flex.programmes.reading.series import (
    Answers,
    NeedsResolution,
    ProgrammeFile,
    price_file,
    series_of,
)

MADRID = ZoneInfo("Europe/Madrid")


@dataclass(frozen=True)
class Layout:
    unit_column: int
    """The power follows it."""
    widths: tuple[int, ...]
    hourly_before: date
    """The first day whose file may be in quarter-hours."""
    quarters_from: date
    adds_rows: bool = False


_OCTOBER, _MARCH = date(2025, 10, 1), date(2025, 3, 18)
LAYOUTS = {
    "PDBC": Layout(4, (9,), _OCTOBER, _OCTOBER),
    "PDBF": Layout(4, (9,), _MARCH, _MARCH + ONE_DAY, adds_rows=True),
    "PHF": Layout(5, (9,), _MARCH, _MARCH + ONE_DAY),
    "PHFC": Layout(5, (7, 9), _MARCH, _MARCH + ONE_DAY),
}
_FIRST_LINE = re.compile(
    r"""(?:"?sep=.\W*)?[\s;,|"']*(PDBC|PDBF|PHFC?|MARGINAL[A-Z]+|OMIE(?= - .*precio))\b""", re.I
)
# A comma before three digits could be a thousands mark, which OMIE's own point never is.
_POWER = re.compile(r"[-+]?[0-9]{1,6}(\.[0-9]{1,9}|,[0-9]{1,2})?([eE][-+]?0?[0-9])?")
_UNIT = re.compile(r"[A-Z0-9][A-Z0-9_.-]{0,39}")
_UNCLEAR = gettext_noop(
    "it is unclear whether the periods of %(day)s are hours or quarter-hours. They go up to "
    "%(highest)s, and OMIE’s %(kind)s files are in quarter-hours only from %(since)s. "
    "Say whether the resolution is 15 or 60 minutes."
)


class Row(NamedTuple):
    number: int
    day: date
    period: int
    unit: str
    watts: int
    rest: tuple[str, ...]


def kind_of(text: str) -> str | None:
    return match[1].upper() if (match := _FIRST_LINE.match(text[:500])) else None


def read(text: str, kind: str, place: Place, answers: Answers) -> ProgrammeFile:
    if kind not in LAYOUTS:
        raise price_file(place)
    layout = LAYOUTS[kind]
    rows = [_row(number, cells, kind, place) for number, cells in _lines(text, kind, place)]
    highest: dict[date, int] = defaultdict(int)
    for row in rows:
        highest[row.day] = max(highest[row.day], row.period)
    minutes = {
        day: answers.resolution_minutes or _resolution(day, highest, kind, place) for day in highest
    }
    slots: dict[tuple[str, int, int], int] = defaultdict(int)
    seen: dict[object, int] = {}
    for row in rows:
        slot = row.unit, minutes[row.day], _start(row, minutes[row.day], place)
        identity = (slot, row.watts, row.rest) if layout.adds_rows else slot
        if (first := seen.setdefault(identity, row.number)) != row.number:
            template = gettext_noop("it repeats the period of row %(row)s. Keep only one of them.")
            raise place.at(row.number).refusal(BadValue, template, row=first)
        slots[slot] += row.watts
    template = gettext_noop("Read as OMIE’s %(kind)s: MW, in periods from midnight in Madrid.")
    understood = Message(template, {"kind": kind.lower()})
    return ProgrammeFile(place.file, understood, series_of(slots), by_market_unit=True)


def _lines(text: str, kind: str, place: Place) -> Iterator[tuple[int, list[str]]]:
    """Yield the data rows. A spreadsheet may have changed the separator, or padded and quoted."""
    separator = next((one for one in ";\t|" if one in text[:500]), ",")
    closed = False
    for number, line in enumerate(text.splitlines(), 1):
        cells = _cells(line, separator)
        if len(cells) == 1 and cells[0].upper() in (kind, "*"):
            closed = cells[0] == "*"
        elif cells and not (number == 1 and cells[0].lower().startswith("sep=")):
            closed = False
            yield number, cells
    if not closed:
        template = gettext_noop("its last line is not “*”, so it was cut short. Download it again.")
        raise place.refusal(BadValue, template)


def _cells(line: str, separator: str) -> list[str]:
    if '"' in line:
        parts = next(csv.reader([line[:10_000]], delimiter=separator, skipinitialspace=True))
    else:
        parts = line.split(separator)
    cells = [part.strip(" \t\xa0\ufeff\x1a") for part in parts]
    while cells and not cells[-1]:
        cells.pop()
    return cells


def _row(number: int, cells: list[str], kind: str, place: Place) -> Row:
    column = LAYOUTS[kind].unit_column
    try:
        if len(cells) not in LAYOUTS[kind].widths or not _UNIT.fullmatch(cells[column].upper()):
            raise ValueError
        day, period, power = _day(*cells[:3]), int(cells[3]), _watts(cells[column + 1])
    except (ValueError, OverflowError):
        template = gettext_noop(
            "“%(text)s” is not a row of a %(kind)s file, with a date, a period, a unit and its MW."
        )
        text = shown(";".join(cells))
        raise place.at(number).refusal(BadValue, template, text=text, kind=kind.lower()) from None
    return Row(number, day, period, cells[column].upper(), power, tuple(cells[column + 2 :]))


@lru_cache(maxsize=64)
def _day(year: str, month: str, day: str) -> date:
    found = date(int(year), int(month), int(day))
    if found not in ALL_DAYS:
        raise ValueError
    return found


@lru_cache(maxsize=16384)
def _watts(text: str) -> int:
    text = text.replace("−", "-")
    if not _POWER.fullmatch(text):
        raise ValueError
    return watts(1000 * Decimal(text.replace(",", ".")))


@lru_cache(maxsize=64)
def market_day(day: date) -> Period:
    """Return the quarter-hours of a day in Madrid, which starts at 23:00 of Lisbon's day before."""
    start, end = (datetime.combine(one, time(), MADRID) for one in (day, day + ONE_DAY))
    return Period(quarter_at(start), quarter_at(end))


def _resolution(day: date, highest: dict[date, int], kind: str, place: Place) -> int:
    """Return the resolution on which the day's date and the period numbers agree."""
    layout = LAYOUTS[kind]
    beyond_hours = {one for one, period in highest.items() if 4 * period > len(market_day(one))}
    if day < layout.hourly_before and day not in beyond_hours:
        return 60
    if day >= layout.hourly_before and day in beyond_hours:
        return 15
    if day >= layout.quarters_from and beyond_hours:
        return 15
    values = {"day": day, "highest": highest[day], "since": layout.quarters_from}
    raise place.refusal(NeedsResolution, _UNCLEAR, kind=kind.lower(), **values)


def _start(row: Row, minutes: int, place: Place) -> int:
    whole, step = market_day(row.day), minutes // 15
    if not 1 <= row.period <= len(whole) // step:
        template = gettext_noop(
            "there is no period %(period)s on %(day)s, which has %(count)s of %(minutes)s minutes."
        )
        values = {"period": row.period, "day": row.day, "count": len(whole) // step}
        raise place.at(row.number).refusal(BadValue, template, minutes=minutes, **values)
    return whole.start + (row.period - 1) * step
