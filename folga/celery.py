"""The Celery app: `celery -A folga.celery worker`, and one `celery -A folga.celery beat`."""

import sys

from celery import Celery
from django.conf import settings

from flex.jobs.celery_runner import beat_schedule
from folga.cli import prepare_site

prepare_site()
if not settings.CELERY_BROKER_URL:
    sys.exit("Set CELERY_BROKER_URL to use Celery. Without it, `folga worker` runs the jobs.")

app = Celery("folga")
app.conf.update(
    broker_url=settings.CELERY_BROKER_URL,
    broker_connection_retry_on_startup=True,
    broker_connection_max_retries=None,  # A worker outlasts any absence of its broker.
    broker_transport_options={
        # Redis hands a job out again if it is not done by then. It must exceed a retry's wait.
        "visibility_timeout": 300,
        # After Redis restarts, a worker can start a read that nothing will answer.
        "socket_timeout": 10,
        "confirm_publish": True,  # RabbitMQ
    },
    task_default_queue=settings.FOLGA_QUEUE,
    task_ignore_result=True,
    task_time_limit=settings.FOLGA_JOB_TIMEOUT,
    worker_hijack_root_logger=False,  # The site's own format hides secrets.
    worker_prefetch_multiplier=1,
    timezone=settings.TIME_ZONE,
    beat_schedule=beat_schedule(),
    beat_schedule_filename=str(settings.DATA_DIR / "beat-schedule"),
)
