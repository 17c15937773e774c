import hashlib
import logging
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import date, datetime

from django.db import transaction

from flex.access.roles import Actor, Role, require
from flex.audit.operations import audit
from flex.batches import grouped
from flex.calendar.rules import ALL_DAYS, ONE_DAY, Days, quarter_at
from flex.jobs.queue import enqueue
from flex.parameters.queries import parameters
from settlement.reserves.inputs.models import TsoSeries
from settlement.reserves.results import packing
from settlement.reserves.results.band_loading import days_with_band
from settlement.reserves.results.loading import load_day
from settlement.reserves.results.models import DayLedger, DayProgress, ReserveResult, UnitDay
from settlement.reserves.results.sources import sources
from settlement.reserves.rules.items import Balance, Item
from settlement.reserves.rules.reported import SHAREABLE
from settlement.reserves.rules.settle import settle
from tenders.reserves.days.models import MarketDay
from tenders.reserves.programmes.models import UnitProgramme
from tenders.reserves.rules.periods import market_day_of
from tenders.reserves.units.models import ReserveUnit

logger = logging.getLogger(__name__)
_MONTHS_TO_FIRST_NOTE = 2


@dataclass
class Progress:
    changed: list[date] = field(default_factory=list)
    """The days that got new results."""
    failed: list[date] = field(default_factory=list)


def settle_reserves(*, now: datetime, days: Days | None = None, by: Actor) -> Progress:
    """Bring the ended market days up to date or, given days, work those out again.

    Each day commits by itself, and one that fails stops no other.
    """
    require(by, Role.SETTLER)
    progress = Progress()
    for day in _due(now, days):
        DayProgress.objects.bulk_create([DayProgress(day=day)], ignore_conflicts=True)
        try:
            if _settle_day(day, now=now, afresh=days is not None):
                progress.changed.append(day)
        except Exception as error:
            logger.exception("Market day %s could not be settled", day)
            cause = f"{type(error).__name__}: {error}"[:2000]
            DayProgress.objects.filter(day=day).update(digest="", error=cause)
            progress.failed.append(day)
    return progress


@transaction.atomic
def request_settlement(*, by: Actor) -> None:
    """Have a worker bring the market days up to date now."""
    from settlement.reserves.results.jobs import settle_market_days  # Jobs are built on operations.

    require(by, Role.SETTLER)
    enqueue(settle_market_days)
    audit("reserve_settlement.requested", by=by)


def _due(now: datetime, asked: Days | None) -> list[date]:
    """Leave out a closed day that is too old for its note to be corrected, unless asked for it."""
    last = market_day_of(quarter_at(now)) - ONE_DAY
    span = Days(ALL_DAYS.first, last) & (asked or ALL_DAYS)
    known = {day for source in sources() for day in source.days()} | days_with_band(span)
    for rows in (
        MarketDay.objects.all(),
        UnitProgramme.objects.all(),
        TsoSeries.objects.exclude(kind__in=SHAREABLE),
        DayProgress.objects.all(),
    ):
        known.update(rows.values_list("day", flat=True).distinct())
    if asked is None:
        months = parameters().reserves_on(last).note_correction_months + _MONTHS_TO_FIRST_NOTE
        old = DayLedger.objects.filter(
            is_current=True,
            pending=0,
            day__lt=last - 31 * months * ONE_DAY,
            day__in=DayProgress.objects.exclude(digest="").values("day"),
        )
        known.difference_update(old.values_list("day", flat=True))
    return sorted(day for day in known if day in span)


@transaction.atomic
def _settle_day(day: date, *, now: datetime, afresh: bool) -> bool:
    progress = DayProgress.objects.select_for_update().get(day=day)
    inputs = load_day(day)
    digest = hashlib.sha256(repr(inputs).encode()).hexdigest()
    if digest == progress.digest and not afresh:
        return False
    settled, minutes = settle(inputs), inputs.slots[0].minutes
    changed = _store_units(day, minutes, settled.items, now)
    # A day in which no unit took part has nothing to wait for.
    balances = settled.balances if inputs.units or settled.items else []
    changed |= _store_ledger(day, minutes, balances, now, even_if_same=changed)
    DayProgress.objects.filter(day=day).update(digest=digest, error="")
    return changed


def _store_units(day: date, minutes: int, items: Sequence[Item], now: datetime) -> bool:
    by_code = grouped((item.unit, item) for item in items)
    standing = UnitDay.objects.filter(day=day, is_current=True).select_related("unit")
    before = {row.unit.code: row for row in standing}
    new = []
    for unit in ReserveUnit.objects.filter(code__in={*by_code, *before}).order_by("code"):
        own, old = by_code.get(unit.code, []), before.get(unit.code)
        if old and (old.items, old.minutes) == (own, minutes):
            continue
        totals: Counter[str] = Counter()
        for item in own:
            if item.cents is not None:
                totals[item.heading] += item.cents
        new.append(
            UnitDay(
                **_next_version(old, day, minutes, now),
                packed=packing.pack(own),
                unit=unit,
                provider_id=old.provider_id if old else unit.provider_id,
                cents=totals.total(),
                totals=dict(totals),
                pending=sum(item.pending is not None for item in own),
                estimated=any(item.estimated for item in own),
            )
        )
    standing.filter(unit__in=[row.unit_id for row in new]).update(is_current=False)
    return bool(UnitDay.objects.bulk_create(new))


def _store_ledger(
    day: date, minutes: int, balances: Sequence[Balance], now: datetime, *, even_if_same: bool
) -> bool:
    standing = DayLedger.objects.filter(day=day, is_current=True)
    old = standing.first()
    if (old.balances if old else []) == balances and not even_if_same:
        return False
    standing.update(is_current=False)
    DayLedger.objects.create(
        **_next_version(old, day, minutes, now),
        packed=packing.pack(balances),
        rounding_cents=sum(one.rounding_cents or 0 for one in balances),
        pending=sum(one.rounding_cents is None for one in balances),
    )
    return True


def _next_version(
    old: ReserveResult | None, day: date, minutes: int, now: datetime
) -> dict[str, object]:
    version = old.version + 1 if old else 1
    return {"day": day, "minutes": minutes, "version": version, "settled_at": now}
