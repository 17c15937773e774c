from collections import Counter
from datetime import date

from django.db.models import F, Q, QuerySet

from flex.access.roles import Viewer, restrict
from flex.calendar.rules import Days
from tenders.reserves.band.contracts.models import BandContract


def visible_to(user: Viewer) -> QuerySet[BandContract]:
    rows = restrict(BandContract.objects.all(), user, provider="unit__provider")
    return rows.select_related("unit__provider", "period__auction").prefetch_related("suspensions")


def holding_on(days: Days) -> QuerySet[BandContract]:
    """Return the contracts that hold on any of these market days, qualified or not."""
    lasts = Q(ended_from__gt=days.first) & Q(ended_from__gt=F("period__first_day"))
    rows = BandContract.objects.filter(
        Q(ended_from=None) | lasts,
        period__first_day__lte=days.last,
        period__last_day__gte=days.first,
    )
    return rows.select_related("unit", "period").prefetch_related("suspensions").order_by("pk")


def qualified_tenths(day: date) -> Counter[int]:
    """Return each unit's qualified band on a market day, by its id. A suspension leaves it due."""
    held: Counter[int] = Counter()
    for contract in holding_on(Days(day, day)):
        if contract.is_qualified_on(day):
            held[contract.unit_id] += contract.tenths
    return held


def most_held_tenths(days: Days) -> Counter[int]:
    """Return the most band that each unit holds on any one of these days, by its id."""
    contracts, most = list(holding_on(days)), Counter[int]()
    for day in {max(contract.period.first_day, days.first) for contract in contracts}:
        held: Counter[int] = Counter()
        for contract in contracts:
            held[contract.unit_id] += contract.tenths * contract.holds_on(day)
        most |= held
    return most
