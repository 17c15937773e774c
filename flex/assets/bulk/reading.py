"""Reads a spreadsheet of assets or plants in either language, and finds every cell's fault."""

import re
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field, replace
from decimal import Decimal
from functools import cache, partial
from typing import Any

from django.utils import translation

from flex.assets import labels
from flex.assets.descriptions import Faults, exact_watts, tidy_name
from flex.assets.models import DIRECTIONS, PLANS, TECHNOLOGIES, VOLTAGES
from flex.assets.places import read_pair
from flex.assets.plans import Plan
from flex.assets.rules import clean_cpe
from flex.errors import Refusal, gettext_noop
from flex.files.cells import Limits, shown, words
from flex.files.errors import BadValue, NeedsDecimalMark, NoHeader, Place
from flex.files.numbers import MARKS, number_readings
from flex.files.rows import Row, Table, read_table

MAX_MEGABYTES = 5
MAX_ROWS = 10_000
_LIMITS = Limits(file_bytes=MAX_MEGABYTES * 10**6, rows=MAX_ROWS + 50, workbook_cells=500_000)
_POWERS = {"installed_kw": "installed_w", "flexible_kw": "flexible_w"}
_LACKS = gettext_noop("it has no column headed “%(heading)s”. Start from the template.")

CHOICES: dict[str, Mapping[str, Any]] = {
    "technology": TECHNOLOGIES,
    "directions": labels.WAYS,
    "voltage": VOLTAGES,
    "state": labels.STATES,
    "plan": PLANS,
    "wholesale_programme": labels.ANSWERS,
}
_ALSO = {
    "technology": {"solar": ["pv", "fotovoltaica"], "storage": ["battery", "bateria"]},
    "directions": {
        "both": ["up down", "up and down", "subir e descer", "ambas"],
        "down": ["baixar"],
    },
    "voltage": {
        "high": ["hv", "at", "alta"],
        "medium": ["mv", "mt", "media"],
        "low": ["lv", "bt", "bte", "btn", "baixa"],
    },
    "wholesale_programme": {
        "yes": ["y", "s", "true", "verdadeiro", "1"],
        "no": ["n", "false", "falso", "0"],
    },
}


@dataclass(frozen=True)
class Layout:
    columns: tuple[str, ...]
    optional: tuple[str, ...]


ASSETS = Layout(
    tuple(name for name in labels.FIELDS if name != "location"),
    optional=("name", "state", "plan", "wholesale_programme", "market_unit"),
)
NEIGHBOURS = Layout(
    ("name", "cpe", "technology", "installed_kw", "latitude", "longitude"), optional=("name",)
)


@dataclass
class Line:
    number: int
    values: dict[str, Any] = field(default_factory=dict)
    """The fields of a `Description` that the row gives."""
    faults: Faults = field(default_factory=dict)


@dataclass(frozen=True)
class Reading:
    lines: list[Line]
    absent: list[str]
    """The optional columns that the file lacks."""


def read_lines(content: bytes, *, name: str, layout: Layout, decimal: str | None = None) -> Reading:
    table = _table(content, name, layout)
    powers = _powers(table, decimal)
    lines = [_line(row, table.headings, powers) for row in table.rows]
    return Reading(lines, [column for column in layout.optional if column not in table.headings])


def _table(content: bytes, name: str, layout: Layout) -> Table:
    headings = {column: _in_each_language([labels.FIELDS[column]]) for column in layout.columns}
    required = {"technology": headings.pop("technology")}
    try:
        table = read_table(content, name=name, required=required, optional=headings, limits=_LIMITS)
    except NoHeader as error:
        raise Place(name).refusal(NoHeader, _LACKS, heading=labels.FIELDS["technology"]) from error
    for column in layout.columns:
        if column not in table.headings and column not in layout.optional:
            raise table.place.refusal(NoHeader, _LACKS, heading=labels.FIELDS[column])
    if not 0 < len(table.rows) <= MAX_ROWS:
        template = gettext_noop("it must have from 1 to %(limit)s rows under its headings.")
        raise table.place.refusal(BadValue, template, limit=MAX_ROWS)
    return table


def _in_each_language(texts: Iterable[Any]) -> list[str]:
    found: list[str] = []
    for language in ("en", "pt-pt"):
        with translation.override(language):
            found += map(str, texts)
    return found


@cache
def _vocabulary(column: str) -> dict[str, str]:
    found: dict[str, str] = {}
    for code, label in CHOICES[column].items():
        long = [DIRECTIONS[code]] if code in DIRECTIONS else []
        spellings = [code, *_in_each_language([label, *long]), *_ALSO.get(column, {}).get(code, ())]
        found |= {words(spelling): code for spelling in spellings}
    return found


def _powers(table: Table, decimal: str | None) -> dict[str, Decimal | None]:
    """Return the number that each text is. Both columns together settle the decimal mark."""
    marks = {MARKS[decimal]} if decimal else set(MARKS.values())
    places = {row.cells.get(column, ""): row.place for row in table.rows for column in _POWERS}
    bare = {text: re.sub(r"(?i)\s?kw$", "", text) for text in places}
    texts = [text for text in places if marks & number_readings(bare[text]).keys()]
    rows = [Row(places[text], {"kw": bare[text]}) for text in texts]
    numbers = replace(table, headings={"kw": "kW"}, rows=rows, warnings=[])
    values = numbers.decimals("kw", decimal=decimal) if rows else []
    if numbers.warnings:
        raise NeedsDecimalMark("%(doubt)s", doubt=numbers.warnings[0])
    return dict(zip(texts, values, strict=True))


def _line(row: Row, columns: Iterable[str], powers: Mapping[str, Decimal | None]) -> Line:
    line = Line(row.place.row or 0)
    readers: dict[str, Callable[[], dict[str, Any]]] = {
        column: partial(_cell, row, column, powers)
        for column in columns
        if column not in ("latitude", "longitude")
    }
    for column, read in (readers | {"location": partial(_location, row)}).items():
        try:
            line.values |= read()
        except Refusal as refusal:
            line.faults[column] = refusal.message
    return line


def _cell(row: Row, column: str, powers: Mapping[str, Decimal | None]) -> dict[str, Any]:
    text = row.text(column)
    if column in _POWERS:
        kw = powers.get(row.cells[column]) if text else Decimal(0)
        if kw is None:
            raise BadValue(gettext_noop("“%(text)s” is not a number of kW."), text=shown(text))
        return {_POWERS[column]: exact_watts(kw)}
    if column == "cpe":
        return {"cpe": text and clean_cpe(text)}
    if column not in CHOICES:  # An export puts an apostrophe before what looks like a formula.
        return {column: tidy_name(re.sub(r"^'(?=[-=+@])", "", text))}
    return chosen_values(column, text and _choice(column, text))


def chosen_values(column: str, code: str) -> dict[str, Any]:
    """Return the fields of a `Description` that one of `CHOICES` sets."""
    if column == "directions":
        return {"offers_up": code in ("up", "both"), "offers_down": code in ("down", "both")}
    if column == "state":
        return {"planned": code == "planned"}
    if column == "wholesale_programme":
        return {column: code == "yes"}
    return {column: "" if code == Plan.SIMPLE else code}


def _choice(column: str, text: str) -> str:
    if code := _vocabulary(column).get(words(text)):
        return code
    choices = "; ".join(map(str, CHOICES[column].values()))
    template = gettext_noop("“%(text)s” is not one of: %(choices)s.")
    raise BadValue(template, text=shown(text), choices=choices)


def _location(row: Row) -> dict[str, Any]:
    texts = row.text("latitude"), row.text("longitude")
    latitude, longitude = read_pair(*texts) if any(texts) else (None, None)
    return {"latitude": latitude, "longitude": longitude}
