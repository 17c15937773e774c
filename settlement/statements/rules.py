"""What a month's statement says, given what is owed now and what earlier statements said."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from datetime import date
from decimal import Decimal
from enum import StrEnum
from fractions import Fraction
from typing import Any, TypeAlias

from flex.errors import Message, gettext_noop
from flex.numbers import rounded

Identity: TypeAlias = tuple[int, str]
"""A provider's id and an item's key."""

_LATE = Message(gettext_noop("It was on no earlier statement."))
_GONE = Message(gettext_noop("It no longer has a result."))
_WAS_PENDING = Message(gettext_noop("It was pending, and has now been worked out."))
_IS_PENDING = Message(gettext_noop("It can no longer be worked out, and is pending."))
_REWORKED = Message(gettext_noop("It was worked out again from changed data."))


@dataclass(frozen=True)
class Item:
    """One amount that a provider is owed or, if it is negative, owes."""

    provider_id: int
    key: str
    """The same on every statement. It belongs to one unit and month."""
    unit: str
    month: date
    heading: str
    cents: int
    pending: bool = False
    basis: str = ""
    """Names the results that it was made from, in a way that only its kind reads."""
    details: Mapping[str, Any] = field(default_factory=dict)
    """Plain JSON, which the API shows as it is."""
    causes: tuple[Message, ...] = ()
    """Why it differs from what was last stated."""
    activity: str = ""
    """Where a kind has activities, a provider gets a statement for each."""

    @property
    def addressee(self) -> tuple[int, str]:
        return self.provider_id, self.activity

    @property
    def identity(self) -> Identity:
        return self.provider_id, self.key


class Part(StrEnum):
    """The part that a line plays."""

    CURRENT = "current"
    CORRECTION = "correction"
    CARRIED = "carried"
    """A reminder of an earlier month's item that is still pending."""


@dataclass(frozen=True)
class Entry:
    item: Item
    part: Part
    before_cents: int = 0
    causes: tuple[Message, ...] = ()

    @property
    def cents(self) -> int:
        return self.item.cents - self.before_cents


def entries_for(
    month: date, *, items: Iterable[Item], stated: Mapping[Identity, Item]
) -> list[Entry]:
    """Return the lines after which every item up to `month` has been stated at its amount.

    A provider with nothing but reminders gets no line, and so no statement.
    """
    entries = list(_entries(month, {item.identity: item for item in items}, stated))
    addressed = {one.item.addressee for one in entries if one.part is not Part.CARRIED}
    return [one for one in entries if one.item.addressee in addressed]


def _entries(
    month: date, items: Mapping[Identity, Item], stated: Mapping[Identity, Item]
) -> Iterator[Entry]:
    for identity, item in items.items():
        last = stated.get(identity)
        if last is None and item.month == month:
            yield Entry(item, Part.CURRENT)
        elif last is None:
            yield Entry(item, Part.CORRECTION, 0, (_LATE,))
        elif (item.cents, item.pending) != (last.cents, last.pending):
            yield Entry(item, Part.CORRECTION, last.cents, _causes(item, last))
        elif item.pending:
            yield Entry(item, Part.CARRIED, item.cents)
    for identity, last in stated.items():
        if identity not in items and (last.cents or last.pending):
            gone = replace(last, cents=0, pending=False, basis="")
            yield Entry(gone, Part.CORRECTION, last.cents, (_GONE,))


def _causes(item: Item, last: Item) -> tuple[Message, ...]:
    if item.pending != last.pending:
        return (_IS_PENDING if item.pending else _WAS_PENDING, *item.causes)
    return item.causes or (_REWORKED,)


def vat_cents(*, net_cents: int, percent: Decimal) -> int:
    return rounded(net_cents * Fraction(percent) / 100)


def number_of(*, prefix: str, sequence: int) -> str:
    return f"{prefix}-{sequence:06}"
