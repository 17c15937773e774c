"""Where amounts that are valued elsewhere join a day's items and its ledger.

To add some, name a `Source` in `SOURCES`, and word its items in `formulas` and `figures`. The
day is settled again whenever what a source returns has changed.
"""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from datetime import date

from django.utils.module_loading import import_string

from flex.parameters.rules import ReserveParameters
from settlement.reserves.rules.items import Charge, Slot

SOURCES: tuple[str, ...] = ("settlement.reserves.restrictions.source.SOURCE",)
"""Dotted paths."""


@dataclass(frozen=True)
class Source:
    days: Callable[[], Iterable[date]]
    """Returns every market day on which it has amounts."""
    charges: Callable[[date, Sequence[Slot], ReserveParameters], Iterable[Charge]]
    """Returns a day's amounts, always in the same order."""


def sources() -> list[Source]:
    return [import_string(path) for path in SOURCES]
