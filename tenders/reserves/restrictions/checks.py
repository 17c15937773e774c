"""What holds for every limit, need and order."""

from collections.abc import Iterable
from datetime import datetime

from flex.calendar.rules import Period, start_of
from flex.errors import gettext_noop
from tenders.reserves.days.errors import BadTerms, WrongStep
from tenders.reserves.days.models import MarketDay
from tenders.reserves.days.offers import NO_SUCH_PERIOD
from tenders.reserves.tertiary.activations import GRACE
from tenders.reserves.units.models import ReserveUnit

ALREADY_SENT = gettext_noop("This form was already sent. Open a new one.")


def spans_of(market_day: MarketDay, periods: range) -> list[Period]:
    spans = market_day.periods
    if not periods:
        raise BadTerms(gettext_noop("The last period comes before the first."))
    for number in (periods[0], periods[-1]):
        if not 1 <= number <= len(spans):
            raise BadTerms(NO_SUCH_PERIOD, period=number, first=1, last=len(spans))
    return spans[periods[0] - 1 : periods[-1]]


def require_in_time(quarter: int, now: datetime) -> None:
    if start_of(quarter) < now - GRACE:
        raise WrongStep(gettext_noop("An order cannot start over 15 minutes in the past."))


def require_active(units: Iterable[ReserveUnit]) -> None:
    for unit in units:
        if unit.retired_at:
            raise BadTerms(gettext_noop("%(unit)s has left the reserve markets."), unit=unit.code)
