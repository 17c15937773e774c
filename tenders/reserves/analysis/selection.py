from dataclasses import dataclass

from flex.calendar.rules import Days, Period
from tenders.reserves.analysis.queries import Source
from tenders.reserves.rules.periods import market_day_of

EXTREME_CENTS = 20_000


@dataclass(frozen=True)
class Selection:
    """What a user has chosen to look at."""

    source: Source
    span: Period
    units: tuple[str, ...] = ()
    overlay: bool = False
    area: str = ""
    extreme_cents: int = EXTREME_CENTS
    """An offer above this price is an extreme."""

    @property
    def days(self) -> Days:
        return Days(market_day_of(self.span.start), market_day_of(self.span.end - 1))
