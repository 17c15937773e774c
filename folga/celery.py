"""The Celery app: `celery -A folga.celery worker`, and one `celery -A folga.celery beat`."""

import sys

from celery import Celery
from django.conf import settings

from flex.jobs.broker import broker_settings
from flex.jobs.celery_runner import beat_schedule
from folga.cli import prepare_site

prepare_site()
if not settings.CELERY_BROKER_URL:
    sys.exit("Set CELERY_BROKER_URL to use Celery. Without it, `folga worker` runs the jobs.")

app = Celery("folga")
app.conf.update(
    **broker_settings(settings.CELERY_BROKER_URL),
    task_default_queue=settings.FOLGA_QUEUE,
    task_ignore_result=True,
    task_time_limit=settings.FOLGA_JOB_TIMEOUT,
    worker_hijack_root_logger=False,  # The site's own format hides secrets.
    worker_prefetch_multiplier=1,
    timezone=settings.TIME_ZONE,
    beat_schedule=beat_schedule(),
    beat_schedule_filename=str(settings.DATA_DIR / "beat-schedule"),
)
