import logging
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import date, datetime

from django.db import transaction

from flex.access.roles import Actor, Role, require
from flex.audit.operations import audit
from flex.batches import grouped
from flex.calendar.rules import Days
from flex.jobs.queue import enqueue
from settlement.reserves.results import packing
from settlement.reserves.results.loading import load_day
from settlement.reserves.results.models import DayLedger, DayProgress, ReserveResult, UnitDay
from settlement.reserves.results.staleness import digest_of, due_days
from settlement.reserves.rules.items import Balance, Item
from settlement.reserves.rules.settle import settle
from tenders.reserves.units.models import ReserveUnit

logger = logging.getLogger(__name__)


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
    for day in due_days(now, days):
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


@transaction.atomic
def _settle_day(day: date, *, now: datetime, afresh: bool) -> bool:
    progress = DayProgress.objects.select_for_update().get(day=day)
    inputs = load_day(day)
    digest = digest_of(inputs)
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
