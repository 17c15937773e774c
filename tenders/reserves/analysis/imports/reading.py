"""Reading one of the analyser's files, without the database."""

from collections import defaultdict
from dataclasses import dataclass
from datetime import date
from functools import cache
from typing import Any

from flex.errors import Message, gettext_noop
from flex.files.cells import Limits
from flex.files.errors import BadValue, NoHeader, Place
from flex.files.rows import Table, read_table
from tenders.reserves.analysis.imports.cells import Cells
from tenders.reserves.analysis.imports.layouts import LAYOUTS, Layout
from tenders.reserves.rules.periods import market_day

LIMITS = Limits(file_bytes=20_000_000, rows=300_000)
Columns = dict[str, list[Any]]


@dataclass(frozen=True)
class Contents:
    days: dict[date | None, list[list[Any]]]
    """Rows of the layout's `values`, in the file's order. Units have no day."""
    warnings: list[Message]


def read_file(
    content: bytes,
    *,
    name: str,
    kind: str,
    minutes: int = 60,
    decimal: str | None = None,
    order: str | None = None,
) -> Contents:
    layout = LAYOUTS[kind]
    table = _table(content, name, layout)
    cells = Cells(table, layout.fields, decimal=decimal, order=order)
    columns = {field: cells.column(field) for field in layout.fields}
    columns["day"] = columns.get("day") or columns.get("month") or [None] * len(table.rows)
    if "period" in columns:
        _check_periods(table, columns, minutes)
    if layout.key:
        _check_repeats(table, columns, layout.key)
    days = defaultdict(list)
    for day, *row in zip(columns["day"], *(columns[one] for one in layout.values), strict=True):
        days[day].append(row)
    if kind == "units":
        days[None] = _last_rows(table, days[None])
    return Contents(dict(days), table.warnings)


def _table(content: bytes, name: str, layout: Layout) -> Table:
    required, optional = (
        {key: field.headings for key, field in layout.fields.items() if field.required == wanted}
        for wanted in (True, False)
    )
    try:
        table = read_table(content, name=name, required=required, optional=optional, limits=LIMITS)
    except NoHeader:
        template = gettext_noop("no row has all of these headings: %(headings)s.")
        names = ", ".join(" / ".join(dict.fromkeys(one[:2])) for one in required.values())
        raise Place(name).refusal(NoHeader, template, headings=names) from None
    if len(table.headings) == 1:
        template = gettext_noop("it names units, but no column says anything about them.")
        raise table.place.refusal(NoHeader, template)
    if not table.rows:
        raise table.place.refusal(BadValue, gettext_noop("no row has been filled in."))
    return table


def _check_periods(table: Table, columns: Columns, minutes: int) -> None:
    count_of = cache(lambda day: len(market_day(day)) * 15 // minutes)
    for row, day, period in zip(table.rows, columns["day"], columns["period"], strict=True):
        if not 1 <= period <= count_of(day):
            template = gettext_noop(
                "there is no period %(period)s on %(day)s, which has %(count)s of %(minutes)s "
                "minutes."
            )
            sizes = {"count": count_of(day), "minutes": minutes}
            raise row.place.refusal(BadValue, template, period=period, day=str(day), **sizes)
    if minutes == 15:
        pairs = list(zip(columns["day"], columns["period"], strict=True))
        if short := {day for day, _ in pairs} - {day for day, period in pairs if period > 25}:
            template = gettext_noop(
                "the periods of %(day)s were read as quarter-hours, but none is above 25. If they "
                "are hours, say so and send them in a file of their own."
            )
            table.warnings.append(table.place.warning(template, day=str(min(short))))


def _check_repeats(table: Table, columns: Columns, key: tuple[str, ...]) -> None:
    seen: dict[object, int | None] = {}
    for row, *identity in zip(table.rows, *(columns[name] for name in key), strict=True):
        if (first := seen.setdefault(tuple(identity), row.place.row)) != row.place.row:
            template = gettext_noop("it repeats the period of row %(row)s. Keep only one of them.")
            raise row.place.refusal(BadValue, template, row=first)


def _last_rows(table: Table, rows: list[list[Any]]) -> list[list[Any]]:
    last: dict[str, list[Any]] = {}
    repeated = set()
    for row in rows:
        if row[0] in last:
            repeated.add(row[0])
        last[row[0]] = row
    if repeated:
        template = gettext_noop("these units have several rows, and the last counts: %(units)s.")
        table.warnings.append(table.place.warning(template, units=", ".join(sorted(repeated))))
    return list(last.values())
