from datetime import UTC, datetime, time, timedelta

import pytest
import time_machine
from django.core.management import CommandError, call_command
from django.db import OperationalError, connection
from prometheus_client.parser import text_string_to_metric_families

from flex.access.roles import Role
from flex.jobs.routing import queue_of
from flex.jobs.schedule import scheduled_jobs
from flex.notifications.models import Email
from settlement.monitoring import jobs, readiness
from settlement.monitoring.rules import last_start_due
from settlement.runs.models import Run
from tests.settlement.cases.conftest import command, document, write  # noqa: F401

pytestmark = pytest.mark.django_db
TOKEN = "a-token-for-the-scraper"


def at(day, hour, minute=0, month=1):
    return datetime(2027, month, day, hour, minute, tzinfo=UTC)


def a_run(start, status=Run.Status.SUCCEEDED, **more):
    end = None if status == Run.Status.RUNNING else start + timedelta(minutes=5)
    return Run.objects.create(started_at=start, finished_at=end, status=status, **more)


def watch(now):
    with time_machine.travel(now, tick=False):
        jobs.watch_nightly_run()
    return [email.subject_text for email in Email.objects.order_by("pk")]


def scrape(client):
    text = client.get("/metrics", headers={"authorization": f"Bearer {TOKEN}"}).text
    samples = (s for family in text_string_to_metric_families(text) for s in family.samples)
    return {" ".join([s.name, *s.labels.values()]): s.value for s in samples}


@pytest.mark.parametrize(
    ("now", "due"),
    [
        (at(12, 5, 59), at(11, 3)),
        (at(12, 6), at(12, 3)),
        (at(28, 4, 59, month=3), at(27, 3, month=3)),  # Summer time began at 01:00 UTC.
        (at(28, 5, month=3), at(28, 2, month=3)),
    ],
)
def test_a_run_is_due_three_hours_after_three_in_lisbon(now, due):
    assert last_start_due(now=now, at=time(3), grace=timedelta(hours=3)) == due


def test_staff_are_told_once_a_night_of_a_run_that_is_missing_or_stuck(user_with):
    officer = user_with(Role.SETTLER)
    user_with(Role.DISPATCHER), user_with(Role.PROVIDER_ADMINISTRATOR)
    assert watch(at(10, 12)) == []  # A new site has nothing to settle.
    a_run(at(11, 3))
    assert watch(at(12, 5, 55)) == []
    a_run(at(12, 4), first_day=at(1, 0).date(), last_day=at(1, 0).date())
    missing = "The nightly settlement has not been done"
    assert watch(at(12, 6)) == watch(at(12, 23)) == [missing]
    a_run(at(13, 3), Run.Status.RUNNING)
    assert watch(at(13, 6)) == [missing, missing]
    assert {email.address for email in Email.objects.all()} == {officer.email}


def test_a_failed_run_is_told_at_once_and_stands_until_a_good_one(user_with, client):
    user_with(Role.ADMINISTRATOR)
    a_run(at(12, 3), Run.Status.FAILED).failures.create(error="ZeroDivisionError")
    assert watch(at(12, 3, 10)) == watch(at(12, 7)) == ["The nightly settlement failed"]
    with time_machine.travel(at(12, 9)):
        jobs.beat_urgent()
        answer = client.get("/health/jobs")
        assert (answer.status_code, answer.json()["problems"]) == (503, ["run_failed"])
        a_run(at(12, 8))
        assert client.get("/health/jobs").json() == {"ok": True, "problems": []}


def test_a_dead_worker_is_seen_from_outside_and_mailed_without_it(user_with, client, mailoutbox):
    user_with(Role.SETTLER)
    a_run(at(12, 3))
    with time_machine.travel(at(12, 9), tick=False) as clock:
        jobs.beat_urgent()
        clock.shift(600)
        assert "up to date" in command("check_jobs")
        clock.shift(1)
        assert client.get("/health/jobs").json()["problems"] == ["worker_silent"]
        for _ in range(2):
            with pytest.raises(CommandError, match="The worker has stopped"):
                call_command("check_jobs")
    assert [mail.subject for mail in mailoutbox] == ["O processador de tarefas parou"]


def test_the_watchers_are_scheduled_and_never_wait_behind_a_settlement():
    urgent = {entry.job.rpartition(".")[2]: bool(queue_of(entry.job)) for entry in scheduled_jobs()}
    expected = {"watch_nightly_run": True, "beat_urgent": True, "beat_general": False}
    expected |= {"import_watched_folder": False, "fetch_from_sources": False}
    expected |= {"send_due_messages": True, "erase_expired": False}
    assert expected.items() <= urgent.items()


def test_probes_answer_any_host_over_plain_http_and_name_what_is_away(client, settings, tmp_path):
    settings.SECURE_SSL_REDIRECT = True
    assert client.get("/health/ready", headers={"host": "192.0.2.1"}).status_code == 200
    assert client.post("/health/live").status_code == 405
    (tmp_path / "file").touch()
    settings.MEDIA_ROOT = tmp_path / "file" / "uploads"

    def away(*args):
        raise OperationalError("no connection")

    with connection.execute_wrapper(away):
        assert client.get("/health/live").status_code == 200
        assert client.get("/health/jobs").status_code == 503
        answer = client.get("/health/ready")
    assert (answer.status_code, answer.json()["problems"]) == (503, ["database", "uploads"])


def test_a_database_that_lacks_a_migration_is_not_ready(client, monkeypatch):
    monkeypatch.setattr(readiness, "_latest_migrations", lambda: {("flex", "9999_later")})
    assert client.get("/health/ready").json()["problems"] == ["database"]


def test_metrics_are_closed_without_the_token(client_as, settings):
    client = client_as(Role.ADMINISTRATOR)
    assert client.get("/metrics", headers={"authorization": "Bearer "}).status_code == 404
    settings.FOLGA_METRICS_TOKEN = TOKEN
    for header in ("", "Bearer wrong", "Bearer é"):
        assert client.get("/metrics", headers={"authorization": header}).status_code == 401


def test_metrics_give_the_last_good_run_what_is_pending_and_the_queues_age(
    client,
    settings,
    document,  # noqa: F811
    write,  # noqa: F811
):
    settings.FOLGA_METRICS_TOKEN = TOKEN
    assert scrape(client)["folga_last_good_run_timestamp_seconds"] == 0
    document["units"][0]["instructions"][0]["end"] = "2026-03-16T20:00:00Z"  # Metered to 19:00.
    with time_machine.travel(at(11, 3), tick=False) as clock:
        command("load_case", write(document))
        command("settle")
        a_run(at(12, 3), Run.Status.FAILED)
        clock.move_to(at(12, 9))
        jobs.beat_general()
        Email.objects.all().delete()
        Email.objects.create(subject={}, body={}, due_at=at(12, 10))
        clock.shift(400)
        jobs.beat_urgent()
        found = scrape(client)
    expected = {
        "folga_last_good_run_timestamp_seconds": at(11, 3).timestamp(),
        "folga_pending_instructions": 1,
        "folga_problem run_failed": 1,
        "folga_problem worker_silent": 0,
        "folga_queue_age_seconds general": 340,
        "folga_queue_age_seconds urgent": 0,
        "folga_oldest_waiting_seconds email": 400,
    }
    assert {name: found[name] for name in expected} == expected
