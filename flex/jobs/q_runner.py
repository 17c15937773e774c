"""Jobs on django-q2, whose queue is a table of the site's own database."""

from datetime import datetime, timedelta
from typing import Any

from django.db import transaction
from django.utils import timezone
from django_q.models import OrmQ, Schedule
from django_q.tasks import async_task

from flex.jobs import queue
from flex.jobs.routing import queue_of
from flex.jobs.schedule import Every, scheduled_jobs

RUN = f"{__name__}.run"
NAME_PREFIX = "folga: "


def send(path: str, args: list[Any]) -> None:
    async_task(RUN, path, args, group=path, cluster=queue_of(path))


def run(path: str, args: list[Any], attempt: int = 1) -> None:
    try:
        queue.run(path, args)
    except Exception:
        # django-q2's own retry would come only after the timeout, which is hours.
        if attempt < queue.ATTEMPTS:
            Schedule.objects.create(
                func=RUN,
                args=repr((path, args, attempt + 1)),
                cluster=queue_of(path),
                next_run=timezone.now() + timedelta(seconds=queue.RETRY_SECONDS * attempt),
            )
        raise


def release_jobs(queue_name: str, now: datetime) -> None:
    """Hand out again the jobs that a queue's last worker took and never finished."""
    OrmQ.objects.filter(key=queue_name, lock__gt=now).update(lock=now)


@transaction.atomic
def store_schedule(now: datetime) -> None:
    """Make django-q2's schedule match the apps', or empty it if Celery's beat keeps the time."""
    Schedule.objects.filter(name__startswith=NAME_PREFIX).delete()
    Schedule.objects.bulk_create(
        Schedule(
            name=NAME_PREFIX + entry.job,
            func=RUN,
            args=repr((entry.job, [])),
            cluster=queue_of(entry.job),
            schedule_type=Schedule.MINUTES if isinstance(entry, Every) else Schedule.DAILY,
            minutes=entry.minutes if isinstance(entry, Every) else None,
            next_run=entry.next_after(now),
        )
        for entry in ([] if queue.uses_celery() else scheduled_jobs())
    )
