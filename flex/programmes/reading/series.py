"""What every format is read into."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import groupby

from flex.errors import Message, Refusal, gettext_noop
from flex.files.errors import BadFile, Place
from flex.programmes.rules import Series


class NeedsResolution(BadFile):
    """Nothing says for sure how long a value lasts: give `resolution_minutes`."""


class PriceFile(BadFile):
    pass


class NoProgramme(BadFile):
    pass


@dataclass(frozen=True)
class Answers:
    """What the sender says where a file leaves it open."""

    cpe: str | None = None
    resolution_minutes: int | None = None
    decimal: str | None = None
    dates: str | None = None


@dataclass(frozen=True)
class ProgrammeFile:
    name: str
    layout: Message
    series: Sequence[Series]
    warnings: Sequence[Message] = ()
    by_market_unit: bool = False
    """It may list a whole market, and names units only by their codes."""


Slots = Mapping[tuple[str, int, int], int]
"""Watts by key, resolution in minutes and first quarter-hour."""


def series_of(slots: Slots) -> list[Series]:
    """Join consecutive slots. A gap starts another series: no value is ever made up."""
    return sorted(_stretches(slots), key=lambda one: (one.key, one.start))


def _stretches(slots: Slots) -> Iterator[Series]:
    def stretch(item: tuple[int, tuple[str, int, int]]) -> tuple[str, int, int]:
        index, (key, minutes, quarter) = item
        return key, minutes, quarter - index * minutes // 15

    for (key, minutes, _), group in groupby(enumerate(sorted(slots)), stretch):
        members = [slot for _, slot in group]
        yield Series(key, members[0][2], minutes, tuple(slots[slot] for slot in members))


def price_file(place: Place) -> Refusal:
    template = gettext_noop(
        "this is a file of market prices, not a programme. Send the file of your unit’s "
        "quantities, such as OMIE’s pdbc."
    )
    return place.refusal(PriceFile, template)
