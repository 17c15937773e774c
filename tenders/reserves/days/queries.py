from django.db.models import QuerySet

from flex.access.roles import Role, Viewer, access_of, restrict
from tenders.reserves.days.models import MarketDay
from tenders.reserves.units.models import ReserveUnit

MANAGERS = (Role.DISPATCHER, Role.ADMINISTRATOR)


def visible_to(user: Viewer) -> QuerySet[MarketDay]:
    """A day's terms, needs and prices are the same for staff and for every provider."""
    return MarketDay.objects.all() if access_of(user).roles else MarketDay.objects.none()


def active_units(user: Viewer) -> QuerySet[ReserveUnit]:
    units = restrict(ReserveUnit.objects.filter(retired_at=None), user, provider="provider")
    return units.order_by("code")


def locked(market_day: MarketDay) -> MarketDay:
    """Every change to a day takes this lock, so offers, flags and clearings never interleave."""
    return MarketDay.objects.select_for_update().get(pk=market_day.pk)
