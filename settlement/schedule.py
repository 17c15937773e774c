from datetime import time

from flex.jobs.schedule import Daily, Every

SCHEDULE = [
    Daily("settlement.runs.jobs.daily_settlement", at=time(3), at_start=True),
    Every("settlement.runs.jobs.resume_stalled_runs", minutes=2),
    Every("settlement.monitoring.jobs.watch_nightly_run", minutes=5),
    Every("settlement.monitoring.jobs.beat_general", minutes=1, at_start=True),
    Every("settlement.monitoring.jobs.beat_urgent", minutes=1, at_start=True),
]
URGENT = ["settlement.monitoring.jobs.watch_nightly_run", "settlement.monitoring.jobs.beat_urgent"]
