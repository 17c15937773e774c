from contextlib import suppress
from datetime import timedelta

from django.utils import timezone

from flex.access.roles import SYSTEM
from flex.calendar.rules import day_at, quarter_at
from tenders.reserves.band.contracts.queries import holding_on
from tenders.reserves.band.duty.operations import enforce_duty
from tenders.reserves.band.trials import draws, operations
from tenders.reserves.band.trials.models import BandTest
from tenders.reserves.days.errors import WrongStep
from tenders.reserves.days.models import MarketDay
from tenders.reserves.rules.periods import market_day_of

DRAW_DAY = 25
NOTICE_AHEAD = timedelta(minutes=30)


def create_default_offers() -> None:
    now = timezone.now()
    days = MarketDay.objects.filter(day__gte=market_day_of(quarter_at(now)), duty=None)
    for market_day in days.filter(tertiary_deadline__lte=now).order_by("day"):
        enforce_duty(market_day=market_day, now=now)


def draw_tests() -> None:
    now = timezone.now()
    if day_at(now).day >= DRAW_DAY and holding_on(draws.next_month(now)).exists():
        draws.draw_next_month(now=now, by=SYSTEM)


def give_test_notices() -> None:
    """A test whose notice can no longer be given goes back into the lottery."""
    now = timezone.now()
    planned = BandTest.objects.filter(status=BandTest.Status.PLANNED)
    for test in planned.filter(start__lte=quarter_at(now + NOTICE_AHEAD)):
        with suppress(WrongStep):
            operations.give_notice(test=test, now=now, by=SYSTEM)
        if test.status == BandTest.Status.PLANNED:
            operations.reschedule(test=test, note="", by=SYSTEM)
