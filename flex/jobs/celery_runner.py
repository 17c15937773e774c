"""Jobs on Celery. Nothing imports this unless a broker is configured."""

from datetime import timedelta
from typing import Any

from celery import Task, current_app, shared_task
from celery.schedules import crontab
from django.conf import settings
from django.utils.module_loading import import_string

from flex.jobs import queue
from flex.jobs.routing import queue_of
from flex.jobs.schedule import Daily, Every, scheduled_jobs

TASK = "folga.run"


@shared_task(
    name=TASK,
    bind=True,
    acks_late=True,
    reject_on_worker_lost=True,
    autoretry_for=(Exception,),
    max_retries=queue.ATTEMPTS - 1,
    retry_backoff=queue.RETRY_SECONDS,
    retry_jitter=False,
)
def run(task: Task, path: str, args: list[Any]) -> None:
    if (task.request.delivery_info or {}).get("redelivered"):
        # Counted as an attempt, or a job that kills its worker would go round for ever.
        raise task.retry(countdown=0)
    queue.run(path, args)


def send(path: str, args: list[Any]) -> None:
    """Use the app that FOLGA_CELERY_APP names, or else the one that the project has loaded."""
    named = getattr(settings, "FOLGA_CELERY_APP", "")
    app = import_string(named) if named else current_app
    app.send_task(TASK, [path, args], **_options(path))


def beat_schedule() -> dict[str, dict[str, Any]]:
    """Return the entries for an app whose time zone is Lisbon's."""
    return {
        entry.job: {
            "task": TASK,
            "args": [entry.job, []],
            "schedule": _timing(entry),
            "options": _options(entry.job),
        }
        for entry in scheduled_jobs()
    }


def _options(path: str) -> dict[str, str]:
    return {"queue": name} if (name := queue_of(path)) else {}


def _timing(entry: Daily | Every) -> crontab | timedelta:
    if isinstance(entry, Every):
        return timedelta(minutes=entry.minutes)
    return crontab(hour=entry.at.hour, minute=entry.at.minute)
