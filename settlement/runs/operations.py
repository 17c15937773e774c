import logging
from collections.abc import Sequence
from datetime import datetime

from django.db import transaction
from django.utils import timezone

from flex.access.roles import Actor, Role, require, user_id_of
from flex.audit.operations import audit
from flex.batches import batches
from flex.calendar.rules import Days
from flex.jobs.queue import enqueue
from settlement.runs.batch import settle_batch
from settlement.runs.models import Run, UnitProgress
from settlement.runs.staleness import mark_stale_days
from tenders.contracts.models import Contract

logger = logging.getLogger(__name__)
UNITS_IN_A_BATCH = 200


def run_settlement(*, now: datetime, days: Days | None = None, by: Actor) -> Run:
    """Do the daily job or, given days, work out again all that has ended on them.

    Each batch of units commits by itself, so a run that dies loses nothing.
    """
    require(by, Role.SETTLER)
    began = timezone.now()
    run = Run.objects.create(
        started_at=now,
        user_id=user_id_of(by),
        first_day=days.first if days else None,
        last_day=days.last if days else None,
    )
    try:
        if days is None:
            mark_stale_days()
        for contract_ids in batches(_tracked_contracts(), UNITS_IN_A_BATCH):
            _settle_isolating_failures(run, contract_ids)
    except Exception as error:
        _record_failure(run, None, error)
    run.refresh_from_db()
    run.status = Run.Status.FAILED if run.failures.exists() else Run.Status.SUCCEEDED
    run.finished_at = now + (timezone.now() - began)
    run.save(update_fields=["status", "finished_at"])
    return run


@transaction.atomic
def request_run(*, by: Actor) -> None:
    """Have a worker do the daily job now."""
    from settlement.runs.jobs import daily_settlement  # Jobs are built on operations.

    require(by, Role.SETTLER)
    enqueue(daily_settlement)
    audit("settlement.requested", by=by)


def _tracked_contracts() -> list[int]:
    untracked = Contract.objects.filter(progress=None).values_list("pk", flat=True)
    UnitProgress.objects.bulk_create(
        (UnitProgress(contract_id=pk) for pk in untracked), ignore_conflicts=True
    )
    return list(UnitProgress.objects.order_by("pk").values_list("pk", flat=True))


def _settle_isolating_failures(run: Run, contract_ids: Sequence[int]) -> None:
    """Settle a batch; if that fails, each half, down to the single units at fault."""
    try:
        settle_batch(run, contract_ids)
    except Exception as error:
        if len(contract_ids) == 1:
            _record_failure(run, contract_ids[0], error)
            return
    else:
        return
    middle = len(contract_ids) // 2
    _settle_isolating_failures(run, contract_ids[:middle])
    _settle_isolating_failures(run, contract_ids[middle:])


def _record_failure(run: Run, contract_id: int | None, error: Exception) -> None:
    logger.exception("Run %s failed on contract %s", run.pk, contract_id)
    run.failures.create(contract_id=contract_id, error=f"{type(error).__name__}: {error}"[:2000])
