import logging
import os
import sys
from argparse import ArgumentParser
from typing import Any

from django.conf import settings
from django.core.management import CommandError
from django.db import connections
from django.utils import timezone

from flex import commands
from flex.jobs.q_runner import release_jobs, store_schedule
from flex.jobs.queue import uses_celery
from flex.jobs.schedule import enqueue_start_jobs
from folga.processes import run_together

PYTHON = [sys.executable, "-m"]


class Command(commands.Command):
    help = "Run jobs and their schedule: on Celery if CELERY_BROKER_URL is set, else on django-q2."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument(
            "--concurrency",
            type=int,
            default=2,
            help="Celery's processes for the general queue (default: 2)",
        )

    def handle(self, *args: Any, concurrency: int, **options: Any) -> None:
        if concurrency < 1:
            raise CommandError("--concurrency must be at least 1.")
        general, urgent = settings.FOLGA_QUEUE, settings.FOLGA_URGENT_QUEUE
        store_schedule(timezone.now())
        if uses_celery():
            os.environ["CELERY_SKIP_CHECKS"] = "1"  # They would load every page into each worker.
            pools = [[*_celery(general, concurrency), "--beat"], _celery(urgent, 2)]
        else:
            for queue in (general, urgent):
                release_jobs(queue, timezone.now())
            pools = [_django_q(general), _django_q(urgent)]
        enqueue_start_jobs()  # Catches up on a night that had no worker.
        connections.close_all()
        if ended := run_together(dict(zip((general, urgent), pools, strict=True))):
            raise CommandError(f"The worker of the queue {ended} ended unexpectedly.")


def _celery(queue: str, processes: int) -> list[str]:
    return [
        *(*PYTHON, "celery", "--quiet", "--app=folga.celery", "worker"),
        *(f"--queues={queue}", f"--hostname={queue}@%h", f"--concurrency={processes}"),
        # Celery would put its own level, WARNING, in place of the site's.
        f"--loglevel={logging.getLevelName(logging.getLogger().level or logging.DEBUG)}",
    ]


def _django_q(queue: str) -> list[str]:
    return ["env", f"Q_CLUSTER_NAME={queue}", *PYTHON, "folga", "qcluster", "--skip-checks"]
