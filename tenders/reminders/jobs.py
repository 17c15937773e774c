from django.utils import timezone

from tenders.reminders import operations


def remind_of_programmes() -> None:
    operations.remind_of_tomorrow(now=timezone.now())


def record_missing_programmes() -> None:
    operations.record_yesterdays_omissions(now=timezone.now())
