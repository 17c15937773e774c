"""OMIE's day-ahead price files: marginalpdbc, marginalpdbcpt and the report by periods."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from datetime import date

from flex.calendar.rules import ALL_DAYS
from flex.errors import gettext_noop
from flex.files import dates
from flex.files.cells import TYPED, Limits, shown, words
from flex.files.errors import BadValue, NoHeader, Place
from flex.files.numbers import number_readings
from flex.files.sheets import open_sheets
from tenders.reserves.rules.periods import periods_of
from tenders.reserves.rules.quantities import in_cents
from tenders.sheet_numbers import as_shown

LIMITS = Limits(file_bytes=2_000_000, rows=40_000)
QUARTERS_FROM = date(2025, 10, 1)
MOST_CENTS = 10_000_000

Prices = dict[date, list[int]]
"""Cents a MWh in Portugal, for every period of each market day."""
_Line = tuple[Place, list[str]]

_FIRST_LINES = ("marginalpdbc", "marginalpdbcpt")
_NOT_PRICES = gettext_noop(
    "this is not one of OMIE’s day-ahead price files: marginalpdbc, marginalpdbcpt, or the "
    "report “Precio del mercado diario” in EUR/MWh."
)


def read_files(files: Iterable[tuple[str, bytes]]) -> dict[date, tuple[str, list[int]]]:
    """Return each day's prices with the name of their file. Files that share a day must agree."""
    found: dict[date, tuple[str, list[int]]] = {}
    for name, content in files:
        for day, cents in read_prices(content, name=name).items():
            other, known = found.setdefault(day, (name, cents))
            if known != cents:
                template = gettext_noop(
                    "its prices for %(day)s differ from those in %(other)s. Send only one of them."
                )
                raise Place(name).refusal(BadValue, template, day=day.isoformat(), other=other)
    return found


def read_prices(content: bytes, *, name: str) -> Prices:
    place, lines = Place(name), list(_lines(content, name))
    first = next((n for n, (_, cells) in enumerate(lines) if _is_first_line(cells)), None)
    if first is None or any(len(cells) > 4 for _, cells in lines[:first]):
        raise place.refusal(NoHeader, _NOT_PRICES)
    read = _listed if words(lines[first][1][0]) in _FIRST_LINES else _report
    if not (prices := read(lines[first:], place)):
        raise place.refusal(BadValue, gettext_noop("it holds no prices."))
    return prices


def _is_first_line(cells: Sequence[str]) -> bool:
    return words(cells[0]) in _FIRST_LINES or words(cells[0]).startswith("omie mercado")


def _lines(content: bytes, name: str) -> Iterator[_Line]:
    with open_sheets(content, name=name, is_header=_is_first_line, limits=LIMITS) as sheets:
        for sheet in sheets:
            for block in sheet.blocks:
                for index, number in enumerate(block.rows):
                    cells = block.cells(index)
                    while not cells[-1]:
                        cells.pop()
                    yield sheet.place.at(number), cells


def _listed(lines: list[_Line], place: Place) -> Prices:
    if lines[-1][1] != ["*"]:
        template = gettext_noop("its last line is not “*”, so it was cut short. Download it again.")
        raise place.refusal(BadValue, template)
    days: dict[date, dict[int, int]] = defaultdict(dict)
    for here, cells in lines:
        if len(cells) > 1 or not (cells == ["*"] or _is_first_line(cells)):
            day, period = _day_and_period(here, cells)
            if period in days[day]:
                template = gettext_noop("period %(period)s is repeated.")
                raise here.refusal(BadValue, template, period=period)
            days[day][period] = _cents(here, cells[4])
            _cents(here, cells[5])
    return {day: _whole_day(day, cents, place) for day, cents in days.items()}


def _day_and_period(place: Place, cells: list[str]) -> tuple[date, int]:
    try:
        year, month, day, period = (
            int(one.lstrip(f"{TYPED}'").removesuffix(".0")) for one in cells[:4]
        )
        if len(cells) == 6 and date(year, month, day) in ALL_DAYS:
            return date(year, month, day), period
    except (ValueError, OverflowError):
        pass
    template = gettext_noop(
        "“%(text)s” is not a year, a month, a day, a period and the prices in Portugal and Spain."
    )
    raise place.refusal(BadValue, template, text=shown(";".join(cells)))


def _report(lines: list[_Line], place: Place) -> Prices:
    (top, title), rest = lines[0], lines[1:]
    portugal = [
        line for line in rest if re.match("precio marginal.* portugu", words(line[1][0][:80]))
    ]
    if len(title) < 5 or words(title[4]) != "precio del mercado diario eur mwh":
        raise top.refusal(NoHeader, _NOT_PRICES)
    written = dates.parse_moment(title[3])
    day = written and written.days.get("dmy")
    if not day or day not in ALL_DAYS or len(portugal) != 1:
        raise place.refusal(NoHeader, _NOT_PRICES)
    here, cells = portugal[0]
    if here == rest[-1][0]:
        template = gettext_noop("it ends at Portugal’s prices, so it was cut short.")
        raise place.refusal(BadValue, template)
    if not _are_in_order([cell.removeprefix(TYPED) for cell in rest[0][1][1:]], len(cells) - 1):
        template = gettext_noop("the periods are not in order from 1, with one price for each.")
        raise rest[0][0].refusal(BadValue, template)
    cents = {period: _cents(here, cell) for period, cell in enumerate(cells[1:], 1)}
    return {day: _whole_day(day, cents, place)}


def _are_in_order(headings: list[str], count: int) -> bool:
    numbers = [str(n + 1) for n in range(count)]
    return headings in (numbers, [f"H{n // 4 + 1}Q{n % 4 + 1}" for n in range(count)])


def _cents(place: Place, text: str) -> int:
    values = {as_shown(value) for value in number_readings(text).values()}
    cents = in_cents(values.pop()) if len(values) == 1 else None
    if cents is None or abs(cents) > MOST_CENTS:
        template = gettext_noop("“%(text)s” is not a price in €/MWh with at most two decimals.")
        raise place.refusal(BadValue, template, text=shown(text))
    return cents


def _whole_day(day: date, cents: dict[int, int], place: Place) -> list[int]:
    """No field gives the resolution, and 24 rows of a day in quarter-hours are only its start."""
    in_quarters = day >= QUARTERS_FROM or len(cents) > 25
    periods = range(1, len(periods_of(day, 15 if in_quarters else 60)) + 1)
    if odd := sorted(cents.keys() ^ set(periods)):
        template = (
            gettext_noop("%(day)s has %(count)s periods, so there is no period %(period)s.")
            if odd[0] in cents
            else gettext_noop("%(day)s has %(count)s periods, and period %(period)s is missing.")
        )
        values = {"day": day.isoformat(), "count": len(periods), "period": odd[0]}
        raise place.refusal(BadValue, template, **values)
    return [cents[period] for period in periods]
