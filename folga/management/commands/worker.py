from typing import Any

from django.core.management import call_command
from django.db import connections
from django.utils import timezone

from flex import commands
from flex.jobs.q_runner import store_schedule
from flex.jobs.queue import uses_celery


class Command(commands.Command):
    help = "Run jobs and their schedule: on Celery if CELERY_BROKER_URL is set, else on django-q2."

    def handle(self, *args: Any, **options: Any) -> None:
        store_schedule(timezone.now())
        connections.close_all()  # The runners fork, and a connection must not be shared.
        if uses_celery():
            from folga.celery import app

            app.start(["--quiet", "worker", "--beat", "--concurrency=2"])
        else:
            call_command("qcluster")
