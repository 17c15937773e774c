"""Earnings for lists, read without unpacking whole explanations."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date
from typing import Any

from django.db.models import Case, F, FilteredRelation, Max, Min, Q, QuerySet, Sum, When

from flex.access.roles import Viewer
from flex.calendar.rules import Days
from settlement.payments.rules.outcomes import Status
from settlement.totals import queries as totals
from settlement.totals.models import MonthTotal
from tenders.dispatch import queries as dispatch


@dataclass(frozen=True)
class Sums:
    availability_cents: int = 0
    utilisation_cents: int = 0
    pending: int = 0

    @property
    def cents(self) -> int:
        return self.availability_cents + self.utilisation_cents


def sums_of(parts: Iterable[Sums]) -> Sums:
    parts = list(parts)
    return Sums(
        availability_cents=sum(one.availability_cents for one in parts),
        utilisation_cents=sum(one.utilisation_cents for one in parts),
        pending=sum(one.pending for one in parts),
    )


def settled_days(user: Viewer) -> Days | None:
    """Return the whole months from the first result to the last, if there is any."""
    first, last = totals.visible_to(user).aggregate(Min("month"), Max("month")).values()
    return Days(first, Days.month_of(last).last) if first else None


def _totals(user: Viewer, provider_id: int | None) -> QuerySet[MonthTotal]:
    rows = totals.visible_to(user)
    return rows if provider_id is None else rows.filter(contract__provider=provider_id)


def earned(user: Viewer, days: Days, provider_id: int | None = None) -> dict[date, Sums]:
    """Return the sums of each whole month that these days touch and that has a result."""
    rows = _totals(user, provider_id).filter(month__range=(days.first.replace(day=1), days.last))
    sums = rows.values_list("month").annotate(
        Sum("availability_cents"),
        Sum("utilisation_cents"),
        waiting=Sum(F("pending") + F("pending_tests")),
    )
    return {month: Sums(*values) for month, *values in sums}


def earned_by_unit(user: Viewer, month: date, provider_id: int | None = None) -> QuerySet[Any]:
    """Return each unit's month. Its counts of instructions include tests."""
    return (
        _totals(user, provider_id)
        .filter(month=month)
        .annotate(
            unit=F("contract__code"),
            provider=F("contract__provider__name"),
            product=F("contract__product"),
            cents=F("availability_cents") + F("utilisation_cents"),
            called=F("instructions") + F("tests"),
            waiting=F("pending") + F("pending_tests"),
        )
        .order_by("unit")
    )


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
