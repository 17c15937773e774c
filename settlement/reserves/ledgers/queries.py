from dataclasses import dataclass
from datetime import date

from flex.access.roles import Viewer
from flex.batches import grouped
from settlement.reserves.results.queries import ledgers_visible_to
from settlement.reserves.rules.items import Wait


@dataclass(frozen=True)
class Lack:
    day: date
    unit: str
    """Empty for the system."""
    reason: Wait
    periods: list[int]


def lacks(user: Viewer) -> list[Lack]:
    """Return what keeps periods from closing, the oldest first."""
    ledgers = ledgers_visible_to(user).filter(is_current=True, pending__gt=0).order_by("day")
    found = grouped(
        ((ledger.day, unit, reason), balance.period)
        for ledger in ledgers
        for balance in ledger.balances
        for unit, reason in balance.missing
    )
    return [Lack(*key, periods) for key, periods in sorted(found.items())]
