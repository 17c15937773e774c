"""Faults in the middle of a run, on PostgreSQL with a real Celery worker.

A gate holds a batch after it has written its instructions' results and before its days' results.
"""

import os
import signal
import subprocess
from concurrent.futures import ThreadPoolExecutor
from datetime import timedelta

import pytest
from celery import Celery
from django.db import connection
from django.db.models import F
from kombu.exceptions import OperationalError

from flex.access.roles import Role
from flex.assets.rules import cpe_for
from flex.jobs.broker import broker_settings
from flex.jobs.queue import enqueue
from flex.metering.models import MeterDay
from flex.notifications.models import Email
from settlement.payments.models import DayResult, InstructionResult
from settlement.runs.jobs import daily_settlement, resume_stalled_runs, settle_one_batch
from settlement.runs.models import Run
from tenders.contracts.models import Contract
from tests.factories.dispatch import between, issue
from tests.faults.market import UNITS, cents, results, ten_units, undisturbed, work_is_left
from tests.faults.rig import blocked, gate, in_transactions, rows_written
from tests.settlement.stored_market import march, read

pytestmark = pytest.mark.services


@pytest.fixture
def units(worker, provider):
    return ten_units(provider)


def after_the_first_batch(units):
    return gate(DayResult, f"NEW.contract_id > {units[1]}")


def at_the_second_batch(units):
    return gate(DayResult, f"NEW.contract_id = {units[2]}")


def start_and_hold(worker, *, held, settled):
    """Start a run, and return it once so many batches are held and so many units settled."""
    before = rows_written(InstructionResult)
    enqueue(daily_settlement)
    worker.until(lambda: len(blocked()) == held and len(cents()) == settled)
    assert rows_written(InstructionResult) - before == settled + 2 * held
    run = Run.objects.get()
    assert (run.finished_at, run.waiting.count()) == (None, (UNITS - settled) // 2)
    return run


def finished(worker, run):
    worker.until(Run.objects.filter(pk=run.pk, finished_at__isnull=False).exists)
    run.refresh_from_db()
    return run


def next_run(worker):
    later = Run.objects.exclude(pk__in=list(Run.objects.values_list("pk", flat=True)))
    enqueue(daily_settlement)
    run = finished(worker, worker.until(later.first))
    assert run.status == "succeeded"
    return run


def resume_after_three_minutes():
    Run.objects.update(active_at=F("active_at") - timedelta(minutes=3))
    enqueue(resume_stalled_runs)


def assert_whole(worker, run, expected):
    """The run itself ends as if undisturbed, and the next finds nothing to do."""
    finished(worker, run)
    assert (run.status, run.units, run.instructions) == ("succeeded", UNITS, UNITS)
    assert run.new_results == UNITS * (1 + 31)
    assert next_run(worker).new_results == 0
    assert cents() == [3000] * UNITS
    assert results() == expected
    assert not work_is_left()


def assert_an_instruction_goes_out(worker, user_with):
    operator = user_with(Role.PROVIDER_OPERATOR)
    issue(Contract.objects.get(code="U1"), between("19:00", "20:00"))
    worker.until(Email.objects.filter(state="delivered").exists)
    assert Email.objects.get().address == operator.email


def test_a_run_whose_database_connections_are_cut_goes_on_by_itself(worker, units):
    expected = undisturbed()
    with after_the_first_batch(units):
        run = start_and_hold(worker, held=2, settled=2)
        with connection.cursor() as cursor:
            for pid in blocked():
                cursor.execute("SELECT pg_terminate_backend(%s, 60000)", [pid])
                assert cursor.fetchone() == (True,)
    assert_whole(worker, run, expected)
    assert "terminating connection" in worker.output()


def test_a_batch_delivered_twice_counts_once_during_or_after_its_turn(worker, broker, units):
    expected = undisturbed()
    with at_the_second_batch(units):
        run = start_and_hold(worker, held=1, settled=8)
        held = run.waiting.get().pk
        done = f"Job {settle_one_batch.__module__}.settle_one_batch is done."
        worker.until(lambda: broker.ask("HLEN", "unacked") == 1)
        before = worker.output().count(done)
        for batch_id in range(held - 1, held + 4):
            enqueue(settle_one_batch, run.pk, batch_id)
        worker.until(lambda: worker.output().count(done) == before + 5)
        run.refresh_from_db()
        assert (run.finished_at, run.units, len(blocked())) == (None, 8, 1)
    assert_whole(worker, run, expected)


def test_two_runs_at_once_store_each_result_once(worker, units):
    expected = undisturbed()
    with at_the_second_batch(units):
        first = start_and_hold(worker, held=1, settled=8)
        enqueue(daily_settlement)
        worker.until(lambda: len(blocked()) == 2)
        second = Run.objects.filter(finished_at=None).exclude(pk=first.pk).get()
    assert (finished(worker, second).status, second.new_results) == ("succeeded", 0)
    assert_whole(worker, first, expected)


def test_readings_corrected_during_a_run_are_paid_as_corrected_by_the_next(worker, units):
    def correct():
        """80 of 100 kW, for a unit that is settled, one that is being, and one that waits."""
        for number in (1, 3, 10):
            read(cpe_for(number), march(16, 18), march(16, 19), 320)

    expected = undisturbed(correct, is_current=True)
    with after_the_first_batch(units):
        run = start_and_hold(worker, held=2, settled=2)
        correct()
    finished(worker, run)
    assert cents() == [*[3000] * 9, 2400]

    assert next_run(worker).new_results == 2
    assert cents() == [2400, 3000, 2400, *[3000] * 6, 2400]
    assert results(is_current=True) == expected
    assert not work_is_left()


def test_a_unit_that_fails_on_one_worker_is_listed_once_and_spoils_no_other(worker, units):
    day = MeterDay.objects.filter(meter__cpe=cpe_for(4), day=march(16).date())
    expected, intact = undisturbed(), day.get().net_w
    day.update(net_w=b"damaged")
    enqueue(daily_settlement)
    run = finished(worker, worker.until(Run.objects.first))
    assert (run.status, run.units) == ("failed", 9)
    assert [failure.contract.code for failure in run.failures.all()] == ["U4"]

    day.update(net_w=intact)
    next_run(worker)
    assert results() == expected


def test_the_jobs_of_killed_pool_processes_are_handed_out_again_at_once(worker, units):
    expected, parent = undisturbed(), worker.running.pid
    try:
        with after_the_first_batch(units):
            run = start_and_hold(worker, held=2, settled=2)
            # Paused, so that it cannot react while the gate keeps the dead ones' locks alive.
            os.kill(parent, signal.SIGSTOP)
            for child in subprocess.check_output(["ps", "-o", "pid=", f"--ppid={parent}"]).split():
                os.kill(int(child), signal.SIGKILL)
        worker.until(lambda: not in_transactions())
        assert len(cents()) == 2
    finally:
        os.kill(parent, signal.SIGCONT)
    assert_whole(worker, run, expected)


@pytest.mark.parametrize(
    ("broker", "back_in_time"),
    [("redis", True), ("redis", False), ("rabbitmq", True)],
    indirect=["broker"],
)
def test_a_run_and_the_next_instruction_outlast_a_restart_of_the_broker(
    worker, broker, back_in_time, units, user_with
):
    """The broker is killed, and returns before or after the two batches in hand have ended."""
    expected = undisturbed()
    with after_the_first_batch(units):
        run = start_and_hold(worker, held=2, settled=2)
        worker.until(lambda: broker.queued() == 2)
        broker.kill()
        if back_in_time:
            broker.start()
    worker.until(lambda: len(cents()) >= 6)
    broker.start()
    if not broker.keeps_jobs:
        assert (broker.queued(), run.waiting.count()) == (0, 2)
        resume_after_three_minutes()
    assert_whole(worker, run, expected)
    assert_an_instruction_goes_out(worker, user_with)


@pytest.mark.parametrize("broker", ["redis", "rabbitmq"], indirect=True)
def test_a_broker_that_stops_answering_does_not_hold_whoever_sends_a_job(broker, monkeypatch):
    monkeypatch.setattr("flex.jobs.broker.SILENCE_SECONDS", 0.2)
    conf = broker_settings(broker.url) | {"broker_connection_timeout": 0.2}
    with Celery(set_as_current=False, changes=conf) as app, app.connection_for_write() as link:
        link.channel().close()  # It is connected, and answered until now.
        with ThreadPoolExecutor(1) as pool, broker.frozen():
            sending = pool.submit(app.send_task, "unheard", connection=link)
            assert isinstance(sending.exception(timeout=60), OperationalError)


@pytest.mark.parametrize("broker", ["impatient_rabbitmq"], indirect=True)
def test_a_worker_outlasts_batches_that_take_longer_than_rabbitmq_waits(worker, broker, units):
    expected = undisturbed()
    with after_the_first_batch(units):
        run = start_and_hold(worker, held=2, settled=2)
        worker.until(lambda: "PRECONDITION_FAILED" in worker.output())
    assert_whole(worker, run, expected)


def test_the_next_run_does_what_a_killed_worker_left_and_its_own_run_then_ends(
    worker, broker, units
):
    expected = undisturbed()
    with after_the_first_batch(units):
        run = start_and_hold(worker, held=2, settled=2)
        worker.kill()
    assert broker.ask("HLEN", "unacked") == 2
    broker.ask("DEL", "unacked", "unacked_index")  # Redis would hold them back for five minutes.
    worker.start()
    worker.until(lambda: len(cents()) == 6)

    assert next_run(worker).units == 4
    assert results() == expected

    resume_after_three_minutes()
    assert (finished(worker, run).status, run.units) == ("succeeded", 6)
    assert results() == expected
    assert not work_is_left()
