from datetime import timedelta

import pytest
from django_q.models import OrmQ

from flex.access.roles import SYSTEM
from flex.assets.rules import cpe_for
from settlement.runs import parts
from settlement.runs.jobs import resume_stalled_runs, settle_one_batch
from settlement.runs.operations import claim_stalled_runs, settle_the_rest, start_run
from tests.settlement.stored_market import current, march, obedient_consumer, read, settle


@pytest.fixture
def two(provider, settings, time_machine):
    settings.FOLGA_SETTLEMENT_BATCH = 1
    time_machine.move_to(march(17, 3), tick=False)
    return [obedient_consumer(provider, n, f"U{n}") for n in (1, 2)]


@pytest.mark.parametrize("batches_done", [None, 0, 1, 2])
def test_a_run_is_resumed_wherever_it_died(two, batches_done, time_machine):
    run = start_run(now=march(17, 3), by=SYSTEM)
    if batches_done is not None:
        parts.plan(run)
        for batch_id in parts.waiting_batches(run)[:batches_done]:
            parts.settle_waiting(run, batch_id, wait=True)

    time_machine.move_to(march(17, 3, 3), tick=False)
    resume_stalled_runs()

    run.refresh_from_db()
    assert (run.status, run.units, run.finished_at) == ("succeeded", 2, march(17, 3, 3))
    assert [current(one).cents for one in two] == [3000, 3000]
    assert not OrmQ.objects.exists()


def test_only_a_run_that_has_stalled_within_its_time_limit_is_taken_up(two):
    run = start_run(now=march(17, 3), by=SYSTEM)
    assert claim_stalled_runs(now=march(17, 3, 2)) == []
    assert claim_stalled_runs(now=march(17, 3, 3)) == [run]
    assert claim_stalled_runs(now=march(17, 3, 4)) == []
    assert claim_stalled_runs(now=march(17, 3) + timedelta(hours=4, minutes=1)) == []


def test_a_run_ends_with_its_last_batch_and_a_repeat_changes_nothing(two, time_machine):
    run = start_run(now=march(17, 3), by=SYSTEM)
    parts.plan(run)
    first, second = parts.waiting_batches(run)
    seen = []
    for minute, batch_id in enumerate([second, second, first, first]):
        time_machine.move_to(march(17, 3, minute), tick=False)
        settle_one_batch(run.pk, batch_id)
        run.refresh_from_db()
        seen.append((run.units, run.finished_at))
    assert seen == [(1, None), (1, None), (2, march(17, 3, 2)), (2, march(17, 3, 2))]


def test_a_run_that_was_overtaken_does_not_swallow_a_later_correction(two):
    slow = start_run(now=march(16, 18, 30), by=SYSTEM)
    parts.plan(slow)
    settle(march(16, 20))
    read(cpe_for(1), march(16, 18), march(16, 19), 320)
    latest = start_run(now=march(16, 21), by=SYSTEM)
    parts.plan(latest)

    settle_the_rest(slow)
    settle_the_rest(latest)

    assert current(two[0]).cents == 2400


def test_a_run_that_cannot_be_planned_ends_as_failed(two, monkeypatch):
    monkeypatch.setattr(parts, "mark_stale_days", lambda: 1 / 0)
    run = settle()
    assert (run.status, run.failures.get().contract) == ("failed", None)
