"""A run's work is a table of waiting batches, which any number of processes may take from.

A batch's row is locked while it is settled, and deleted in the same transaction. So it counts once
however often it is handed out, and is free again as soon as its process dies.
"""

import logging
from collections.abc import Iterable, Sequence

from django.conf import settings
from django.db import InterfaceError, OperationalError, transaction
from django.utils import timezone

from flex.batches import batches
from settlement.runs.batch import settle_batch
from settlement.runs.models import Run, UnitProgress, WaitingBatch
from settlement.runs.staleness import mark_stale_days
from tenders.contracts.models import Contract

logger = logging.getLogger(__name__)
UNITS_IN_A_BATCH = 200


def plan(run: Run) -> None:
    """Find what has changed, and divide the units into batches, unless that has been done."""
    unplanned = Run.objects.filter(pk=run.pk, is_planned=False)
    if not unplanned.exists():
        return
    try:
        if run.days is None:
            mark_stale_days()
        size = getattr(settings, "FOLGA_SETTLEMENT_BATCH", UNITS_IN_A_BATCH)
        parts = list(batches(_tracked_contracts(), size))
    except (OperationalError, InterfaceError):
        raise  # The database is busy or away. The run will be resumed.
    except Exception as error:
        with transaction.atomic():
            if unplanned.update(is_planned=True):
                _record_failure(run, None, error)
        return
    with transaction.atomic():
        if unplanned.update(is_planned=True, active_at=timezone.now()):
            _add(run, parts)


def waiting_batches(run: Run) -> list[int]:
    return list(run.waiting.order_by("pk").values_list("pk", flat=True))


def settle_waiting(run: Run, batch_id: int, *, wait: bool) -> None:
    """Settle a batch; if that fails, each half, down to the single units at fault.

    If another process has the batch, leave it to that one or, with `wait`, see that it is done.
    """
    row = WaitingBatch.objects.filter(pk=batch_id)
    try:
        with transaction.atomic():
            if batch := row.select_for_update(skip_locked=not wait).first():
                settle_batch(run, batch.contract_ids)
                batch.delete()
                Run.objects.filter(pk=run.pk).update(active_at=timezone.now())
    except Exception as error:
        for half in _halve(run, batch_id, error):
            settle_waiting(run, half.pk, wait=wait)


@transaction.atomic
def _halve(run: Run, batch_id: int, error: Exception) -> list[WaitingBatch]:
    batch = WaitingBatch.objects.select_for_update().filter(pk=batch_id).first()
    if batch is None:
        return []
    ids, middle = batch.contract_ids, len(batch.contract_ids) // 2
    batch.delete()
    if middle:
        logger.warning("Run %s halves a batch of %s units after: %r", run.pk, len(ids), error)
        return _add(run, [ids[:middle], ids[middle:]])
    _record_failure(run, ids[0], error)
    return []


def _add(run: Run, parts: Iterable[Sequence[int]]) -> list[WaitingBatch]:
    rows = (WaitingBatch(run=run, contract_ids=list(ids)) for ids in parts)
    return WaitingBatch.objects.bulk_create(rows)


def _tracked_contracts() -> list[int]:
    # In one order, so that two runs that add the same rows cannot deadlock.
    untracked = Contract.objects.filter(progress=None).order_by("pk").values_list("pk", flat=True)
    UnitProgress.objects.bulk_create(
        (UnitProgress(contract_id=pk) for pk in untracked), ignore_conflicts=True
    )
    return list(UnitProgress.objects.order_by("pk").values_list("pk", flat=True))


def _record_failure(run: Run, contract_id: int | None, error: Exception) -> None:
    logger.error("Run %s failed on contract %s", run.pk, contract_id, exc_info=error)
    run.failures.create(contract_id=contract_id, error=f"{type(error).__name__}: {error}"[:2000])
