from ast import literal_eval
from datetime import UTC, datetime, timedelta

import pytest
from django.db import transaction
from django.utils import timezone
from django.utils.module_loading import import_string
from django_q.brokers import get_broker
from django_q.models import OrmQ, Schedule

from flex.calendar.rules import LISBON
from flex.jobs import celery_runner, q_runner
from flex.jobs.queue import enqueue
from flex.jobs.routing import schedule_modules

pytestmark = pytest.mark.django_db
calls = []


def note(*args):
    calls.append(args)


def fail():
    raise ZeroDivisionError


def test_a_job_is_queued_at_commit_and_not_after_a_rollback(django_capture_on_commit_callbacks):
    with django_capture_on_commit_callbacks(execute=True):
        with transaction.atomic():
            enqueue(note, 1)
            transaction.set_rollback(True)
        enqueue(note, 2, "b")
        assert not OrmQ.objects.exists()
    q_runner.run(*OrmQ.objects.get().task["args"])
    assert calls == [(2, "b")]


def test_a_job_that_no_worker_could_run_is_refused_at_once(provider):
    with pytest.raises(TypeError, match="module-level"):
        enqueue(lambda: None)
    with pytest.raises(TypeError, match="Provider"):
        enqueue(note, provider)


def test_a_failing_job_is_tried_three_times_in_all():
    arguments, attempts = (f"{__name__}.fail", []), 0
    while arguments and attempts < 10:
        Schedule.objects.all().delete()
        with pytest.raises(ZeroDivisionError):
            q_runner.run(*arguments)
        attempts += 1
        retry = Schedule.objects.first()
        arguments = retry and literal_eval(retry.args)
    assert attempts == 3


@pytest.mark.parametrize("eve", [datetime(2026, 3, 27, 12), datetime(2026, 10, 23, 12)])  # noqa: DTZ001
def test_settlement_stays_at_three_in_lisbon_across_a_clock_change(eve):
    for _ in range(2):
        q_runner.store_schedule(eve.replace(tzinfo=UTC))
    nightly = Schedule.objects.get(name__endswith="daily_settlement")
    for days in (1, 2, 3):
        assert nightly.next_run == datetime(2026, eve.month, eve.day + days, 3, tzinfo=LISBON)
        nightly.next_run = nightly.calculate_next_run()


def test_django_q_keeps_no_schedule_once_celery_is_configured(settings):
    q_runner.store_schedule(datetime(2026, 1, 1, tzinfo=UTC))
    settings.CELERY_BROKER_URL = "memory://"
    q_runner.store_schedule(datetime(2026, 1, 1, tzinfo=UTC))
    assert not Schedule.objects.exists()


def test_a_recurring_job_has_the_same_interval_on_both_runners():
    job, now = "flex.notifications.jobs.send_due_emails", datetime(2026, 1, 1, tzinfo=UTC)
    q_runner.store_schedule(now)
    stored = Schedule.objects.get(name__endswith=job)
    assert stored.calculate_next_run() - stored.next_run == timedelta(minutes=1)
    assert celery_runner.beat_schedule()[job]["schedule"] == timedelta(minutes=1)


@pytest.mark.parametrize(
    ("job", "queue"),
    [
        ("flex.notifications.jobs.send_due_emails", "folga-urgent"),
        ("flex.webhooks.jobs.send_to_endpoint", "folga-urgent"),
        ("settlement.runs.jobs.daily_settlement", "folga"),
    ],
)
def test_messages_wait_apart_from_settlement(job, queue):
    q_runner.send(job, [])
    assert OrmQ.objects.get().key == queue


def test_scheduled_messages_use_the_urgent_queue_on_both_runners():
    job = "flex.webhooks.jobs.send_due_deliveries"
    q_runner.store_schedule(datetime(2026, 1, 1, tzinfo=UTC))
    assert Schedule.objects.get(name__endswith=job).cluster == "folga-urgent"
    assert celery_runner.beat_schedule()[job]["options"] == {"queue": "folga-urgent"}


def test_a_site_that_names_no_urgent_queue_has_one_queue(settings):
    del settings.FOLGA_URGENT_QUEUE
    q_runner.send("flex.notifications.jobs.send_due_emails", [])
    assert OrmQ.objects.get().key == "folga"


def test_every_urgent_job_exists():
    listed = [job for module in schedule_modules() for job in getattr(module, "URGENT", ())]
    assert listed
    assert all(callable(import_string(job)) for job in listed)


def test_a_starting_worker_takes_back_the_jobs_that_its_predecessor_held():
    q_runner.send("settlement.runs.jobs.daily_settlement", [])
    broker = get_broker()
    assert (len(broker.dequeue()), broker.queue_size()) == (1, 0)
    q_runner.release_jobs("folga", timezone.now())
    assert broker.queue_size() == 1
