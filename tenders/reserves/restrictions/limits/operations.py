from datetime import datetime

from django.db import transaction
from django.urls import reverse

from flex.access.roles import Actor, require
from flex.audit.operations import audit
from flex.calendar.rules import start_of
from flex.errors import gettext_noop
from tenders.reserves.days import notices
from tenders.reserves.days.errors import BadTerms, WrongStep
from tenders.reserves.days.models import MarketDay
from tenders.reserves.days.operations import MOST_TENTHS
from tenders.reserves.days.queries import MANAGERS, locked
from tenders.reserves.restrictions.checks import require_active, spans_of
from tenders.reserves.restrictions.models import NetworkLimit
from tenders.reserves.units.models import ReserveUnit


@transaction.atomic
def set_limits(
    *,
    market_day: MarketDay,
    unit: ReserveUnit,
    periods: range,
    floor_tenths: int | None = None,
    ceiling_tenths: int | None = None,
    grounds: str = "",
    now: datetime,
    by: Actor,
) -> list[NetworkLimit]:
    """Replace a unit's limits in these periods. With neither a floor nor a ceiling, lift them."""
    require(by, *MANAGERS)
    market_day = locked(market_day)
    spans = spans_of(market_day, periods)
    if start_of(spans[0].end) <= now:
        raise WrongStep(gettext_noop("Period %(period)s is over."), period=periods[0])
    sides = [side for side in (floor_tenths, ceiling_tenths) if side is not None]
    _check(unit, sides)
    standing = market_day.network_limits.filter(
        unit=unit, replaced_at=None, start__range=(spans[0].start, spans[-1].start)
    ).order_by("start")
    terms = {"floor_tenths": floor_tenths, "ceiling_tenths": ceiling_tenths, "grounds": grounds}
    wanted = spans if sides else []
    if list(standing.values(*terms)) != [terms] * len(wanted):
        standing.update(replaced_at=now)
        NetworkLimit.objects.bulk_create(
            NetworkLimit(
                market_day=market_day, unit=unit, start=one.start, end=one.end, set_at=now, **terms
            )
            for one in wanted
        )
        _announce(market_day, unit, periods, by)
    return list(standing.select_related("unit", "market_day"))


def _check(unit: ReserveUnit, sides: list[int]) -> None:
    if not sides:
        return
    require_active([unit])
    if not unit.on_distribution:
        template = gettext_noop("%(unit)s is not connected to the distribution network.")
        raise BadTerms(template, unit=unit.code)
    if sides != sorted(sides):
        raise BadTerms(gettext_noop("The floor is above the ceiling."))
    if max(map(abs, sides)) > MOST_TENTHS:
        raise BadTerms(gettext_noop("A limit lies within 100,000 MW of zero."))


def _announce(market_day: MarketDay, unit: ReserveUnit, periods: range, by: Actor) -> None:
    names = {"unit": unit.code, "first": periods[0], "last": periods[-1]}
    audit("network_limit.set", by=by, subject=unit, day=str(market_day), **names)
    notices.tell(
        [unit],
        gettext_noop("Network limits of %(unit)s for %(day)s"),
        gettext_noop("The limits changed in periods %(first)s to %(last)s. The portal shows them."),
        reverse("tenders:network-limits", args=[market_day.pk]),
        day=market_day.day,
        **names,
    )
