from datetime import time

from flex.jobs.schedule import Daily, Every

SCHEDULE = [
    Daily("settlement.runs.jobs.daily_settlement", at=time(3), at_start=True),
    Every("settlement.runs.jobs.resume_stalled_runs", minutes=2),
]
