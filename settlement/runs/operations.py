import time
from datetime import datetime, timedelta

from django.db import connection, transaction
from django.utils import timezone

from flex.access.roles import Actor, Role, require, user_id_of
from flex.audit.operations import audit
from flex.calendar.rules import Days
from flex.jobs.queue import enqueue
from settlement.runs.models import Run
from settlement.runs.parts import plan, settle_waiting, waiting_batches
from settlement.runs.queries import time_limit

STALLED_AFTER = timedelta(minutes=2)
_SQLITE_TURN_SECONDS = 2
_SQLITE_PAUSE_SECONDS = 0.15
"""SQLite has one writer and no queue: those who wait for it look every tenth of a second."""


def run_settlement(*, now: datetime, days: Days | None = None, by: Actor) -> Run:
    """Do the daily job in this process or, given days, work out again all that has ended on them.

    Each batch of units commits by itself, so a run that dies loses nothing.
    """
    began = timezone.now()
    run = start_run(now=now, days=days, by=by)
    settle_the_rest(run)
    finish_run(run, now=now + (timezone.now() - began))
    run.refresh_from_db()
    return run


def start_run(*, now: datetime, days: Days | None = None, by: Actor) -> Run:
    require(by, Role.SETTLER)
    return Run.objects.create(
        started_at=now,
        user_id=user_id_of(by),
        first_day=days.first if days else None,
        last_day=days.last if days else None,
    )


def settle_the_rest(run: Run) -> None:
    plan(run)
    turn_began = time.monotonic()
    while waiting := waiting_batches(run):
        for batch_id in waiting:
            if connection.vendor == "sqlite" and (
                time.monotonic() - turn_began > _SQLITE_TURN_SECONDS
            ):
                time.sleep(_SQLITE_PAUSE_SECONDS)
                turn_began = time.monotonic()
            settle_waiting(run, batch_id, wait=True)


@transaction.atomic
def finish_run(run: Run, *, now: datetime) -> None:
    """End a run that has no batch left. Every run ends here, once, whoever settled its batches."""
    unfinished = Run.objects.filter(pk=run.pk, is_planned=True, finished_at=None)
    if not unfinished.select_for_update(no_key=True).first() or run.waiting.exists():
        return
    run.status = Run.Status.FAILED if run.failures.exists() else Run.Status.SUCCEEDED
    run.finished_at = now
    run.save(update_fields=["status", "finished_at"])


def claim_stalled_runs(*, now: datetime) -> list[Run]:
    """Return the runs that have stopped getting further, each to one caller only."""
    stalled = Run.objects.filter(
        finished_at=None, started_at__gte=now - time_limit(), active_at__lt=now - STALLED_AFTER
    )
    return [
        run for run in stalled.order_by("pk") if stalled.filter(pk=run.pk).update(active_at=now)
    ]


@transaction.atomic
def request_run(*, by: Actor) -> None:
    """Have a worker do the daily job now."""
    from settlement.runs.jobs import daily_settlement  # Jobs are built on operations.

    require(by, Role.SETTLER)
    enqueue(daily_settlement)
    audit("settlement.requested", by=by)
