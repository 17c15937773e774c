from datetime import time

from flex.jobs.schedule import Daily, Every

SCHEDULE = [
    Every("tenders.failures.jobs.detect_unanswered", minutes=5),
    Every("tenders.reserves.secondary.clearing.clear_due_rounds", minutes=5, at_start=True),
    Every("tenders.reserves.band.auctions.clearing.clear_due_auctions", minutes=5, at_start=True),
    Every("tenders.reserves.band.jobs.create_default_offers", minutes=5, at_start=True),
    Every("tenders.reserves.band.jobs.give_test_notices", minutes=5),
    Daily("tenders.reserves.band.jobs.draw_tests", at=time(6), at_start=True),
    Daily("tenders.reminders.jobs.remind_of_programmes", at=time(16)),
    Daily("tenders.reminders.jobs.record_missing_programmes", at=time(0, 20)),
]
URGENT = [
    "tenders.reserves.band.jobs.create_default_offers",
    "tenders.reserves.band.jobs.give_test_notices",
    "tenders.failures.jobs.detect_unanswered",
    "tenders.reserves.secondary.clearing.clear_due_rounds",
    "tenders.reserves.secondary.clearing.clearing_job",
]
