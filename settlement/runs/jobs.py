from django.utils import timezone

from flex.access.roles import SYSTEM
from settlement.runs.operations import run_settlement


def daily_settlement() -> None:
    run_settlement(now=timezone.now(), by=SYSTEM)
