"""A run's last part: the national market days, whose failures count as the run's own."""

from datetime import date, datetime

from django.db import transaction

from flex.access.roles import SYSTEM
from flex.topics import national_markets_on
from settlement.reserves.results.operations import settle_reserves
from settlement.reserves.results.queries import failed_days
from settlement.runs.models import Run, RunFailure

_MARK = "Market day "
"""Begins the error of a failure that is a market day's. The day and the cause follow."""


def settle_market_days_in(run: Run, *, now: datetime) -> None:
    if not national_markets_on():
        return
    if failed := settle_reserves(now=now, days=run.days, by=SYSTEM).failed:
        _record(run, failed)


def is_of_a_market_day(failure: RunFailure) -> bool:
    return failure.contract_id is None and failure.error.startswith(_MARK)


@transaction.atomic
def _record(run: Run, days: list[date]) -> None:
    """The run's units may have ended already or, on other workers, be about to."""
    row = Run.objects.filter(pk=run.pk)
    row.select_for_update(no_key=True).get()
    for one in failed_days().filter(day__in=days).order_by("day"):
        run.failures.create(error=f"{_MARK}{one.day}: {one.error}")
    row.exclude(finished_at=None).update(status=Run.Status.FAILED)
