"""Clearing a round, once."""

from datetime import datetime, timedelta

from django.db import transaction
from django.urls import reverse
from django.utils import timezone

from flex.access.roles import SYSTEM, Actor, require
from flex.audit.operations import audit
from flex.calendar.rules import quarter_at
from flex.errors import gettext_noop
from flex.jobs.queue import enqueue
from tenders.reserves.days import notices
from tenders.reserves.days.queries import MANAGERS
from tenders.reserves.rules import secondary
from tenders.reserves.secondary.judging import Judge, as_blocks, by_period, standing_blocks
from tenders.reserves.secondary.models import (
    SecondaryAward,
    SecondaryBlock,
    SecondaryOutcome,
    SecondaryPeriod,
    SecondaryRound,
)
from tenders.reserves.secondary.operations import locked_round, require_waiting

LAST_CALL = timedelta(minutes=15)
"""How long before its first period a round that staff have left is cleared for them."""


@transaction.atomic
def ask_to_clear(*, round: SecondaryRound, now: datetime, by: Actor) -> None:
    require(by, *MANAGERS)
    if not round.cleared_at:
        require_waiting(round, now)
        audit("secondary.clearing_asked", by=by, subject=round, day=str(round.market_day))
        enqueue(clearing_job, round.pk)


def clearing_job(round_id: int) -> None:
    clear_round(round=SecondaryRound.objects.get(pk=round_id), now=timezone.now())


def clear_due_rounds() -> None:
    now = timezone.now()
    waiting = SecondaryRound.objects.filter(
        cleared_at=None, deadline__lte=now, periods__start__lte=quarter_at(now + LAST_CALL)
    )
    for round in waiting.distinct().order_by("pk"):
        clear_round(round=round, now=now)


@transaction.atomic
def clear_round(*, round: SecondaryRound, now: datetime) -> None:
    """Store every period's result. A round that has cleared is left as it is."""
    round = locked_round(round)
    if round.cleared_at:
        return
    require_waiting(round, now)
    judge, blocks = Judge(round), standing_blocks(round)
    grouped, periods = by_period(blocks), list(round.periods.order_by("start"))
    outcomes, awards = [], []
    for period in periods:
        rows = grouped[period]
        result = secondary.clear(as_blocks(rows), judge.auction(period))
        period.is_met, period.price_cents = result.is_met, result.price_cents
        period.up_tenths, period.down_tenths = sum(result.up_tenths), sum(result.down_tenths)
        outcomes += _outcomes(rows, result)
        awards += _awards(period, rows, result)
    results = ["is_met", "price_cents", "up_tenths", "down_tenths"]
    SecondaryPeriod.objects.bulk_update(periods, results)
    SecondaryOutcome.objects.bulk_create(outcomes)
    SecondaryAward.objects.bulk_create(awards)
    round.cleared_at = now
    round.terms = {
        "ratio_percent": judge.values.secondary_ratio_percent,
        "need_percent": judge.values.secondary_need_percent,
        "limits_tenths": {unit.code: unit.band_limit_tenths for unit in judge.units},
    }
    round.save(update_fields=["cleared_at", "terms"])
    audit("secondary.cleared", by=SYSTEM, subject=round, day=str(round.market_day))
    notices.tell(
        {block.offer.unit for block in blocks},
        gettext_noop("Secondary band results for %(day)s"),
        gettext_noop("The auction has cleared. The portal shows its prices and your awards."),
        reverse("tenders:secondary-round", args=[round.pk]),
        day=round.market_day.day,
    )


def _outcomes(rows: list[SecondaryBlock], result: secondary.Clearing) -> list[SecondaryOutcome]:
    columns = zip(rows, result.reasons, result.up_tenths, result.down_tenths, strict=True)
    return [
        SecondaryOutcome(block_id=row.pk, reason=reason or "", up_tenths=up, down_tenths=down)
        for row, reason, up, down in columns
    ]


def _awards(
    period: SecondaryPeriod, rows: list[SecondaryBlock], result: secondary.Clearing
) -> list[SecondaryAward]:
    ids = {row.offer.unit.code: row.offer.unit_id for row in rows}
    return [
        SecondaryAward(
            period=period,
            unit_id=ids[won.unit],
            up_tenths=won.up_tenths,
            down_tenths=won.down_tenths,
            cents=won.cents,
        )
        for won in result.units
    ]
