from typing import Any

from django.core.management import CommandError
from django.utils import timezone

from flex import commands
from flex.jobs.queue import uses_celery
from flex.jobs.schedule import enqueue_start_jobs, scheduled_jobs


class Command(commands.Command):
    help = "In a host project, put Folga's jobs into django-q2's schedule. Safe to repeat."

    def handle(self, *args: Any, **options: Any) -> None:
        if uses_celery():
            raise CommandError("Celery's beat keeps the schedule here. See docs/plugin.md.")
        from flex.jobs.q_runner import store_schedule

        store_schedule(timezone.now())
        enqueue_start_jobs()
        self.stdout.write(f"{len(scheduled_jobs())} jobs are scheduled. `qcluster` runs them.")
