"""Earnings for lists, read without unpacking whole explanations."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from functools import cached_property
from typing import Any

from django.db.models import (
    Case,
    Count,
    F,
    FilteredRelation,
    Max,
    Min,
    Q,
    QuerySet,
    Sum,
    When,
)
from django.db.models.functions import TruncMonth

from flex.access.roles import Viewer
from flex.calendar.rules import Days
from settlement.payments import queries as results
from settlement.payments.rules.availability import availability_cents, availability_hours
from settlement.payments.rules.outcomes import DayOutcome, Status
from tenders.dispatch import queries as dispatch


@dataclass
class Earned:
    """What one unit earned in one month."""

    contract_id: int
    month: date
    availability: list[DayOutcome] = field(default_factory=list)
    """The month's paid quarter-hours, gathered by power and price."""
    utilisation_cents: int = 0
    instructions: int = 0
    pending: int = 0

    @cached_property
    def availability_cents(self) -> int:
        return availability_cents(self.availability)


@dataclass(frozen=True)
class Sums:
    hours: Decimal
    availability_cents: int
    utilisation_cents: int
    instructions: int
    pending: int

    @property
    def cents(self) -> int:
        return self.availability_cents + self.utilisation_cents


def sums_of(rows: Iterable[Earned]) -> Sums:
    """Add up units and months, each with its availability rounded by itself."""
    rows = list(rows)
    return Sums(
        hours=availability_hours(day for row in rows for day in row.availability),
        availability_cents=sum(row.availability_cents for row in rows),
        utilisation_cents=sum(row.utilisation_cents for row in rows),
        instructions=sum(row.instructions for row in rows),
        pending=sum(row.pending for row in rows),
    )


def _current(rows: QuerySet[Any], provider_id: int | None) -> QuerySet[Any]:
    rows = rows.filter(is_current=True)
    return rows if provider_id is None else rows.filter(contract__provider=provider_id)


def settled_days(user: Viewer, provider_id: int | None = None) -> Days | None:
    """Return the days from the first result to the last, if there is any."""
    ends = [
        day
        for rows in (results.visible_to(user), results.days_visible_to(user))
        for day in _current(rows, provider_id).aggregate(Min("day"), Max("day")).values()
        if day
    ]
    return Days(min(ends), max(ends)) if ends else None


def earned(user: Viewer, days: Days, provider_id: int | None = None) -> list[Earned]:
    """Return each unit's months. The database adds only whole cents and quarter-hours."""
    found: dict[int, dict[date, Earned]] = defaultdict(dict)

    def row(contract_id: int, month: date) -> Earned:
        return found[contract_id].setdefault(month, Earned(contract_id, month))

    def by_month(rows: QuerySet[Any]) -> QuerySet[Any]:
        within = _current(rows, provider_id).filter(day__range=(days.first, days.last))
        return within.annotate(month=TruncMonth("day"))

    available = (
        by_month(results.days_visible_to(user))
        .values_list("contract", "month", "flexible_w", "price_millionths")
        .annotate(Sum("paid_quarters"))
    )
    for contract_id, month, power_w, price, quarters in available:
        paid = DayOutcome(month, power_w, Decimal(price).scaleb(-6), quarters, {})
        row(contract_id, month).availability.append(paid)
    used = (
        by_month(results.visible_to(user))
        .values_list("contract", "month")
        .annotate(Sum("cents"), Count("pk"), waiting=Count("pk", filter=Q(status=Status.PENDING)))
    )
    for contract_id, month, cents, count, pending in used:
        one = row(contract_id, month)
        one.utilisation_cents, one.instructions, one.pending = cents, count, pending
    return [one for months in found.values() for one in months.values()]


def instructions_with_results(user: Viewer) -> QuerySet[Any]:
    """Return instructions, each with its current result's columns or None in them."""
    current = FilteredRelation("results", condition=Q(results__is_current=True))
    columns = {name: F(f"current__{name}") for name in ("status", "flags", "verdict")}
    amounts = {
        name: Case(When(current__status=Status.SETTLED, then=F(f"current__{name}")))
        for name in ("set_wh", "cents")
    }
    return (
        dispatch.visible_to(user)
        .select_related("contract__provider")
        .annotate(current=current)
        .annotate(**columns, **amounts)
        .order_by("-start")
    )
