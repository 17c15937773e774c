from datetime import datetime
from typing import TypeVar

from django.db.models import QuerySet

from flex.access.roles import Viewer, access_of, restrict
from flex.calendar.rules import Period
from tenders.reserves.days.models import MarketDay
from tenders.reserves.restrictions.models import (
    NetworkLimit,
    Restriction,
    RestrictionAward,
    RestrictionPair,
    ThermalOffer,
    ThermalOrder,
)
from tenders.reserves.units.models import ReserveUnit

THERMAL = (ReserveUnit.Technology.GAS, ReserveUnit.Technology.COAL)
LONGEST_RAMP = 96
"""Quarter-hours. It only narrows searches."""
Owned = TypeVar("Owned", NetworkLimit, RestrictionAward, ThermalOffer, ThermalOrder)


def is_thermal(unit: ReserveUnit) -> bool:
    return unit.technology in THERMAL and not unit.consumes


def is_sealed_to(user: Viewer, market_day: MarketDay, now: datetime) -> bool:
    return access_of(user).is_staff and now < market_day.tertiary_deadline


def _own(rows: QuerySet[Owned], user: Viewer) -> QuerySet[Owned]:
    return restrict(rows, user, provider="unit__provider").select_related("unit")


def visible_to(user: Viewer) -> QuerySet[Restriction]:
    """A provider sees those that moved one of its units."""
    rows = Restriction.objects.filter(pk__in=awards_visible_to(user).values("restriction"))
    return rows.select_related("market_day")


def awards_visible_to(user: Viewer) -> QuerySet[RestrictionAward]:
    return _own(RestrictionAward.objects.select_related("restriction"), user)


def limits_visible_to(user: Viewer) -> QuerySet[NetworkLimit]:
    return _own(NetworkLimit.objects.filter(replaced_at=None).select_related("market_day"), user)


def orders_visible_to(user: Viewer) -> QuerySet[ThermalOrder]:
    return _own(ThermalOrder.objects.select_related("offer", "market_day"), user)


def thermal_offers_visible_to(user: Viewer, now: datetime) -> QuerySet[ThermalOffer]:
    rows = _own(ThermalOffer.objects.filter(replaced=False), user)
    return rows.filter(market_day__tertiary_deadline__lte=now) if access_of(user).is_staff else rows


def standing_pairs(market_day: MarketDay) -> QuerySet[RestrictionPair]:
    rows = RestrictionPair.objects.filter(offer__market_day=market_day, offer__replaced=False)
    return rows.select_related("offer").order_by("pk")


def awards_during(span: Period) -> QuerySet[RestrictionAward]:
    """Leave out those of withdrawn restrictions."""
    rows = RestrictionAward.objects.filter(start__gte=span.start, start__lt=span.end)
    rows = rows.filter(restriction__withdrawn_at=None)
    return rows.select_related("restriction", "unit").order_by("pk")


def orders_around(span: Period) -> QuerySet[ThermalOrder]:
    """Return at least those whose programme meets a span, even cancelled ones."""
    rows = ThermalOrder.objects.filter(start__lt=span.end + LONGEST_RAMP, end__gt=span.start)
    return rows.select_related("offer", "unit", "market_day").order_by("pk")
