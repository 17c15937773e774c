"""The site's Celery app, with Redis keys of its own and a beat that last ran two days ago."""

import os
from datetime import UTC, datetime, timedelta

from folga.celery import app

app.conf.broker_transport_options["global_keyprefix"] = os.environ["KEY_PREFIX"]
for entry in app.conf.beat_schedule.values():
    entry["last_run_at"] = datetime.now(UTC) - timedelta(days=2)
