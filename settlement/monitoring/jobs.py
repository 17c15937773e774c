from django.utils import timezone

from settlement.monitoring.models import Heartbeat
from settlement.monitoring.operations import raise_alarm
from settlement.monitoring.queries import GENERAL, URGENT, run_problem


def watch_nightly_run() -> None:
    now = timezone.now()
    if problem := run_problem(now):
        raise_alarm(problem, now=now)


def beat_general() -> None:
    _beat(GENERAL)


def beat_urgent() -> None:
    _beat(URGENT)


def _beat(queue: str) -> None:
    Heartbeat.objects.update_or_create(queue=queue, defaults={"at": timezone.now()})
