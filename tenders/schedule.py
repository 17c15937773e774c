from datetime import time

from flex.jobs.schedule import Daily, Every

SCHEDULE = [
    Every("tenders.failures.jobs.detect_unanswered", minutes=5),
    Daily("tenders.reminders.jobs.remind_of_programmes", at=time(16)),
    Daily("tenders.reminders.jobs.record_missing_programmes", at=time(0, 20)),
]
