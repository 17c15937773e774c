"""Checks the transmission operator's entries, and lays them out by quarter-hour."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from fractions import Fraction
from typing import NamedTuple

from flex.calendar.rules import Days
from flex.errors import Message, Refusal, gettext_noop
from settlement.reserves.rules.energy import spread
from settlement.reserves.rules.reported import MEASURES, OF_THE_SYSTEM, SHAREABLE, Reported
from tenders.reserves.rules.periods import market_day

WITHDRAWN = "withdrawn"
MOST_DAYS = 366
MOST_SERIES = 20_000
_OF_GENERIC_UNITS = (Reported.OPEN_DAY_AHEAD, Reported.OPEN_INTRADAY)

Cell = int | str | None
Key = tuple[Reported, int | None, date]
"""A kind, a unit's id, and a market day."""
Changes = dict[Key, list[Cell]]


class BadEntry(Refusal):
    pass


class KnownUnit(NamedTuple):
    id: int
    has_meters: bool = False
    is_generic: bool = False


@dataclass(frozen=True)
class Entry:
    place: Message
    kind: Reported
    unit: str
    days: Days
    period: int | None
    minutes: int | None
    value: Decimal | None
    """None withdraws what was given before."""

    def refusal(self, template: str, /, **values: object) -> BadEntry:
        cause = Message(template, {"kind": self.kind.value, **values})
        return BadEntry("%(place)s: %(cause)s", place=self.place, cause=cause)


def laid_out(entries: Sequence[Entry], units: Mapping[str, KnownUnit]) -> Changes:
    """Refuse all the entries if one is wrong, or if two give one quarter-hour different values."""
    changes: Changes = {}
    for entry in entries:
        unit_id, whole = _unit_id(entry, units), _whole(entry)
        if not 1 <= len(entry.days) <= MOST_DAYS:
            template = gettext_noop("the last day must not be earlier, nor over a year later.")
            raise entry.refusal(template)
        for day in entry.days:
            count = len(market_day(day))
            cells = changes.setdefault((entry.kind, unit_id, day), [None] * count)
            for index, cell in _cells(entry, day, whole, count):
                if cells[index] not in (None, cell):
                    template = gettext_noop("an earlier row gives another %(kind)s for this time.")
                    raise entry.refusal(template)
                cells[index] = cell
        if len(changes) > MOST_SERIES:
            template = gettext_noop(
                "one import holds at most %(most)s combinations of kind, unit and day. Split it."
            )
            raise entry.refusal(template, most=MOST_SERIES)
    return changes


def overlaid(old: Sequence[int | None], new: Sequence[Cell]) -> list[int | None]:
    return [
        before if cell is None else (cell if isinstance(cell, int) else None)
        for before, cell in zip(old, new, strict=True)
    ]


def _unit_id(entry: Entry, units: Mapping[str, KnownUnit]) -> int | None:
    if not entry.unit:
        if entry.kind not in SHAREABLE | OF_THE_SYSTEM:
            raise entry.refusal(gettext_noop("%(kind)s needs a unit."))
        return None
    if entry.kind in OF_THE_SYSTEM:
        raise entry.refusal(gettext_noop("%(kind)s is the whole system's. Leave the unit empty."))
    text = entry.unit
    alike = [text] if text in units else [c for c in units if c.casefold() == text.casefold()]
    if len(alike) != 1:
        raise entry.refusal(gettext_noop("no unit has the code “%(text)s”."), text=text[:40])
    unit = units[alike[0]]
    if entry.value is None:
        return unit.id
    if unit.has_meters and entry.kind in (Reported.METERED, Reported.ESTIMATED):
        template = gettext_noop("%(unit)s is settled from its assets' readings. Import those.")
        raise entry.refusal(template, unit=alike[0])
    if entry.kind in _OF_GENERIC_UNITS and not unit.is_generic:
        raise entry.refusal(gettext_noop("only a generic unit has %(kind)s."))
    return unit.id


def _whole(entry: Entry) -> int | None:
    if entry.value is None:
        return None
    measure = MEASURES[entry.kind]
    if not measure.least <= entry.value <= measure.most:
        template = gettext_noop("%(kind)s must be from %(least)s to %(most)s.")
        raise entry.refusal(template, least=measure.least, most=measure.most)
    if (scaled := Fraction(entry.value) * 10**measure.places).denominator != 1:
        template = gettext_noop("%(kind)s has at most %(places)s decimals.")
        raise entry.refusal(template, places=measure.places)
    return int(scaled)


def _cells(entry: Entry, day: date, whole: int | None, count: int) -> list[tuple[int, Cell]]:
    adds_up = MEASURES[entry.kind].adds_up
    if entry.period is None:
        if adds_up and whole:
            raise entry.refusal(gettext_noop("%(kind)s needs a period, unless it is zero."))
        places = range(count)
    elif entry.minutes is None or entry.minutes not in (15, 60):
        raise entry.refusal(gettext_noop("a period needs its minutes: 15 or 60."))
    else:
        step = entry.minutes // 15
        if not 1 <= entry.period <= count // step:
            template = gettext_noop("%(day)s has the periods 1 to %(last)s, and not %(period)s.")
            raise entry.refusal(template, day=str(day), last=count // step, period=entry.period)
        places = range((entry.period - 1) * step, entry.period * step)
    if whole is None:
        return [(index, WITHDRAWN) for index in places]
    values = spread(whole, len(places)) if adds_up else [whole] * len(places)
    return list(zip(places, values, strict=True))
