from django.utils import timezone

from flex.access.roles import SYSTEM
from settlement.reserves.results.operations import settle_reserves


def settle_market_days() -> None:
    settle_reserves(now=timezone.now(), by=SYSTEM)
