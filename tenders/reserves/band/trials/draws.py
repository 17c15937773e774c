"""The monthly lottery: drawing it, replaying it, and choosing how far down its order to test."""

import hashlib
import secrets
from collections.abc import Sequence
from datetime import datetime

from django.db import transaction

from flex.access.roles import Actor, require
from flex.audit.operations import audit
from flex.calendar.rules import ONE_DAY, Calendar, Days, day_at, quarter_at
from flex.errors import gettext_noop
from flex.parameters.queries import parameters
from tenders.reserves.band.contracts.models import BandContract, BandSuspension
from tenders.reserves.band.contracts.queries import holding_on, qualified_tenths
from tenders.reserves.band.trials.models import BandDraw, BandTest
from tenders.reserves.band.trials.operations import NOTICE
from tenders.reserves.days.errors import BadTerms
from tenders.reserves.days.queries import MANAGERS
from tenders.reserves.rules import lottery
from tenders.reserves.rules.periods import market_day_of, market_days

Status = BandTest.Status


def next_month(now: datetime) -> Days:
    return Days.month_of(Days.month_of(day_at(now)).last + ONE_DAY)


def fingerprint(seed: str) -> str:
    return hashlib.sha256(seed.encode()).hexdigest()


@transaction.atomic
def draw_next_month(*, now: datetime, by: Actor, seed: str | None = None) -> BandDraw:
    """A month is drawn once: asking again returns its draw."""
    require(by, *MANAGERS)
    month = next_month(now)
    contracts = [one for one in holding_on(month) if one.is_qualified_on(month.last)]
    waiting = BandTest.objects.filter(status__in=(Status.PLANNED, Status.NOTIFIED))
    busy = set(waiting.values_list("unit", flat=True))
    due = [one for one in contracts if one.unit_id not in busy]
    retests = {one.unit.code for one in due if _is_ready(one)}
    untested = [one for one in due if not _was_tested(one)]
    codes = retests | {one.unit.code for one in untested if not one.obeyed_on}
    weights = lottery.hour_weights(month, Calendar(), parameters().reserves_on(month.first))
    draw, is_new = BandDraw.objects.get_or_create(
        month=month.first,
        defaults={
            "seed": seed or secrets.token_hex(32),
            "units": sorted(codes),
            "exempt": sorted({one.unit.code for one in untested} - codes),
            "weights": list(weights.values()),
            "drawn_at": now,
        },
    )
    if is_new:
        units = {one.unit.code: one.unit for one in contracts}
        for position, one in enumerate(replay(draw), start=1):
            draw.tests.create(
                unit=units[one.unit],
                position=position,
                start=one.quarter,
                is_retest=one.unit in retests,
            )
        audit("band.drawn", by=by, subject=draw, month=str(draw), sha256=fingerprint(draw.seed))
        _plan(draw, least_count(draw), now)
    return draw


def _is_ready(contract: BandContract) -> bool:
    return any(
        one.ground == BandSuspension.Ground.FAILED_TEST and one.ready_on and not one.lifted_from
        for one in contract.suspensions.all()
    )


def _was_tested(contract: BandContract) -> bool:
    since = market_days(contract.period.days).start
    decided = contract.unit.band_tests.filter(status__in=(Status.PASSED, Status.FAILED))
    return decided.filter(start__gte=since).exists()


def replay(draw: BandDraw) -> list[lottery.Drawn]:
    """Draw again from the stored seed, codes and weights alone."""
    span = Days.month_of(draw.month).period
    weights = dict(zip(range(span.start, span.end, 4), draw.weights, strict=True))
    return lottery.draw(seed=draw.seed, units=draw.units, weights=weights)


def agrees(draw: BandDraw, tests: Sequence[BandTest]) -> dict[int, bool]:
    """Tell, by each test's id, whether the replay gives its place and hour."""
    again = {one.unit: (n, one.quarter) for n, one in enumerate(replay(draw), start=1)}
    return {test.pk: again.get(test.unit.code) == (test.position, test.start) for test in tests}


def least_count(draw: BandDraw) -> int:
    """Return how many must be tested to reach every unit whose contract ends in the month."""
    month = Days.month_of(draw.month)
    ending = holding_on(month).filter(period__last_day__lte=month.last).values("unit")
    last = draw.tests.filter(unit__in=ending, is_retest=False).order_by("position").last()
    return last.position if last else 0


@transaction.atomic
def choose_tests(*, draw: BandDraw, count: int, now: datetime, by: Actor) -> None:
    require(by, *MANAGERS)
    BandDraw.objects.select_for_update().get(pk=draw.pk)
    if not (least := least_count(draw)) <= count <= len(draw.units):
        template = gettext_noop("Choose from %(least)s to %(most)s units.")
        raise BadTerms(template, least=least, most=len(draw.units))
    _plan(draw, count, now)
    audit("band.chosen", by=by, subject=draw, month=str(draw), count=count)


def _plan(draw: BandDraw, count: int, now: datetime) -> None:
    """Retests are always held. A test that has had its notice, or is too near, stays as it is."""
    undecided = draw.tests.filter(status__in=(Status.DRAWN, Status.PLANNED))
    for test in undecided.filter(start__gt=quarter_at(now + NOTICE)):
        is_chosen = (test.position <= count or test.is_retest) and _holds_band(test)
        undecided.filter(pk=test.pk).update(status=Status.PLANNED if is_chosen else Status.DRAWN)


def _holds_band(test: BandTest) -> bool:
    return test.unit_id in qualified_tenths(market_day_of(test.start))
