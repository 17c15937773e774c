from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date

from django.db.models import QuerySet

from flex.access.roles import Viewer
from flex.calendar.rules import Days
from settlement.reserves.results.models import UnitDay
from settlement.reserves.results.queries import visible_to
from settlement.reserves.results.wording import HEADINGS


@dataclass(frozen=True)
class Sums:
    cents: int
    pending: int
    totals: Counter[str]

    @property
    def by_heading(self) -> list[tuple[str, int]]:
        return [
            (str(name), self.totals[key]) for key, name in HEADINGS.items() if key in self.totals
        ]


def sums_of(rows: Iterable[UnitDay]) -> Sums:
    totals, pending = Counter[str](), 0
    for row in rows:
        totals.update(row.totals)
        pending += row.pending
    return Sums(totals.total(), pending, totals)


def month_of(user: Viewer, month: date) -> QuerySet[UnitDay]:
    """Return the results that count, without their items."""
    days = Days.month_of(month)
    rows = visible_to(user).filter(is_current=True, day__range=(days.first, days.last))
    return rows.select_related("unit", "provider").defer("packed").order_by("unit__code", "day")


def settled_months(user: Viewer) -> list[date]:
    return list(visible_to(user).filter(is_current=True).dates("day", "month"))
