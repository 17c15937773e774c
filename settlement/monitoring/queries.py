from dataclasses import dataclass
from datetime import datetime, timedelta

from django.conf import settings
from django.db.models import QuerySet

from flex.errors import Message
from flex.jobs.schedule import Daily, scheduled_jobs
from settlement.monitoring.models import Heartbeat
from settlement.monitoring.rules import last_start_due
from settlement.runs.models import Run
from tenders.contracts.models import Contract

GENERAL, URGENT = "general", "urgent"
BEAT = timedelta(minutes=1)
SILENT_AFTER = timedelta(minutes=10)
_NIGHTLY_JOB = "settlement.runs.jobs.daily_settlement"


@dataclass(frozen=True)
class Problem:
    code: str
    occasion: str
    """Tells one occurrence from the next."""
    subject: Message
    body: Message


def full_runs() -> QuerySet[Run]:
    """A run for chosen days, or for one test, says nothing of the nightly one."""
    return Run.objects.filter(first_day=None).order_by("-started_at", "-pk")


def last_good_run() -> Run | None:
    return full_runs().filter(status=Run.Status.SUCCEEDED).first()


def queue_ages(now: datetime) -> dict[str, timedelta]:
    """Return how long each queue's next heartbeat has waited, which is how far behind it is."""
    beats = Heartbeat.objects.values_list("queue", "at")
    return {queue: max(now - at - BEAT, timedelta()) for queue, at in beats}


def problems(now: datetime) -> list[Problem]:
    return [problem for problem in (run_problem(now), worker_problem(now)) if problem]


def run_problem(now: datetime) -> Problem | None:
    due = _last_start_due(now)
    last = full_runs().exclude(finished_at=None).first()
    if last is None and not Contract.objects.exists():
        return None  # A new site, with nothing to settle yet.
    if last is None or last.started_at < due:
        body = Message(
            "The run that was due at %(time)s did not start, or has not finished. Payments are "
            "not up to date. Check that a worker is running.",
            {"time": due},
        )
        subject = Message("The nightly settlement has not been done")
        return Problem("run_missing", due.date().isoformat(), subject, body)
    if last.status == Run.Status.FAILED:
        body = Message(
            "The run that started at %(time)s ended with failures: %(count)s. Its page gives "
            "their causes. Earlier results stand, and the next run tries again.",
            {"time": last.started_at, "count": last.failures.count()},
        )
        return Problem("run_failed", str(last.pk), Message("The nightly settlement failed"), body)
    return None


def worker_problem(now: datetime) -> Problem | None:
    """Only the urgent queue is judged: the other may rightly wait behind a long settlement."""
    last = Heartbeat.objects.filter(queue=URGENT).values_list("at", flat=True).first()
    if last and now - last <= SILENT_AFTER:
        return None
    body = Message(
        "No job has run in the last ten minutes, so e-mails and webhooks are not going out. "
        "Check the worker and its broker."
    )
    occasion = last.isoformat() if last else "never"
    return Problem("worker_silent", occasion, Message("The worker has stopped"), body)


def _last_start_due(now: datetime) -> datetime:
    (at,) = (
        job.at for job in scheduled_jobs() if isinstance(job, Daily) and job.job == _NIGHTLY_JOB
    )
    grace = timedelta(hours=getattr(settings, "FOLGA_RUN_HOURS", 3))
    return last_start_due(now=now, at=at, grace=grace)
