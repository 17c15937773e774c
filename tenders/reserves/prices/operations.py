from collections.abc import Iterable, Mapping, Sequence
from datetime import date, datetime

from django.db import transaction

from flex.access.roles import Actor, Role, require
from flex.audit.operations import audit
from flex.errors import Refusal, gettext_noop
from tenders.reserves.prices.models import DayAheadPrices
from tenders.reserves.prices.reading import MOST_CENTS, read_files
from tenders.reserves.rules.periods import market_day

RECORDERS = (Role.DISPATCHER, Role.SETTLER)


class BadPrices(Refusal):
    pass


@transaction.atomic
def record_prices(
    prices: Mapping[date, Sequence[int]], *, source: str = "", now: datetime, by: Actor
) -> list[DayAheadPrices]:
    """Store cents a MWh for each day's hours or quarter-hours, and return the new versions.

    A day whose prices are those that already count is not stored again.
    """
    require(by, *RECORDERS)
    earlier = DayAheadPrices.objects.filter(day__in=prices).order_by("pk")
    last = dict(earlier.values_list("day", "cents"))
    versions = DayAheadPrices.objects.bulk_create(
        _version(day, cents, source, now)
        for day, cents in sorted(prices.items())
        if last.get(day) != list(cents)
    )
    if versions:
        first, final = versions[0].day.isoformat(), versions[-1].day.isoformat()
        audit("day_ahead_prices.recorded", by=by, count=len(versions), first=first, last=final)
    return versions


@transaction.atomic
def import_prices(
    files: Iterable[tuple[str, bytes]], *, now: datetime, by: Actor
) -> tuple[list[DayAheadPrices], list[date]]:
    """Store all of these named files, or none. Return the new versions and the unchanged days."""
    require(by, *RECORDERS)
    found = read_files(files)
    versions = []
    for source in dict.fromkeys(name for name, _ in found.values()):
        prices = {day: cents for day, (name, cents) in found.items() if name == source}
        versions += record_prices(prices, source=source, now=now, by=by)
    return versions, sorted(found.keys() - {version.day for version in versions})


def _version(day: date, cents: Sequence[int], source: str, now: datetime) -> DayAheadPrices:
    quarters = len(market_day(day))
    if len(cents) not in (quarters, quarters // 4):
        template = gettext_noop(
            "There are %(count)s prices for %(day)s. That day has %(hours)s hours, or "
            "%(quarters)s quarter-hours."
        )
        sizes = {"count": len(cents), "hours": quarters // 4, "quarters": quarters}
        raise BadPrices(template, day=day.isoformat(), **sizes)
    if max(map(abs, cents)) > MOST_CENTS:
        template = gettext_noop("A price of %(day)s goes beyond 100,000 €/MWh.")
        raise BadPrices(template, day=day.isoformat())
    minutes = 15 if len(cents) == quarters else 60
    return DayAheadPrices(
        day=day, minutes=minutes, cents=list(cents), source=source[:200], stored_at=now
    )
