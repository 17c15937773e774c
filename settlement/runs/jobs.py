from django.utils import timezone

from flex.access.roles import SYSTEM
from flex.jobs.queue import enqueue, uses_celery
from settlement.runs.market_days import settle_market_days_in
from settlement.runs.models import Run
from settlement.runs.operations import claim_stalled_runs, finish_run, settle_the_rest, start_run
from settlement.runs.parts import plan, settle_waiting, waiting_batches


def daily_settlement() -> None:
    run = start_run(now=timezone.now(), by=SYSTEM)
    _carry_on(run)
    settle_market_days_in(run, now=timezone.now())


def resume_stalled_runs() -> None:
    """Take up the runs whose worker died, or whose jobs the broker lost."""
    for run in claim_stalled_runs(now=timezone.now()):
        _carry_on(run)


def settle_one_batch(run_id: int, batch_id: int) -> None:
    if run := Run.objects.filter(pk=run_id, finished_at=None).first():
        settle_waiting(run, batch_id, wait=False)
        finish_run(run, now=timezone.now())


def _carry_on(run: Run) -> None:
    if uses_celery():
        plan(run)
        for batch_id in waiting_batches(run):
            enqueue(settle_one_batch, run.pk, batch_id)
    else:
        settle_the_rest(run)
    finish_run(run, now=timezone.now())
