from datetime import time

from flex.jobs.schedule import Daily, Every

SCHEDULE = [
    Every("tenders.failures.jobs.detect_unanswered", minutes=5),
    Every("tenders.reserves.secondary.clearing.clear_due_rounds", minutes=5, at_start=True),
    Daily("tenders.reminders.jobs.remind_of_programmes", at=time(16)),
    Daily("tenders.reminders.jobs.record_missing_programmes", at=time(0, 20)),
]
URGENT = [
    "tenders.failures.jobs.detect_unanswered",
    "tenders.reserves.secondary.clearing.clear_due_rounds",
    "tenders.reserves.secondary.clearing.clearing_job",
]
