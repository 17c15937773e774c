"""The site's Celery app, with names of its own on the broker and a beat that is two days behind."""

import os
from datetime import UTC, datetime, timedelta

from folga.celery import app

app.conf.broker_transport_options["global_keyprefix"] = os.environ.get("KEY_PREFIX", "")
app.conf.update(
    worker_enable_remote_control="SHARED_BROKER" not in os.environ, worker_lost_wait=0.5
)
for entry in app.conf.beat_schedule.values():
    entry["last_run_at"] = datetime.now(UTC) - timedelta(days=2)
