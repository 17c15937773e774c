"""What holds for an offer in either market."""

from collections.abc import Collection, Iterable, Sequence
from datetime import datetime
from decimal import Decimal
from typing import Any

from flex.access.roles import Actor, Role, require
from flex.errors import gettext_noop
from flex.providers.operations import require_trading
from tenders.reserves.days.errors import BadOffer
from tenders.reserves.units.models import ReserveUnit

BIDDERS = (Role.PROVIDER_ADMINISTRATOR, Role.PROVIDER_OPERATOR)
MOST_BLOCKS = 2_000
TOO_LATE = gettext_noop("The deadline for offers has passed.")
NO_BLOCKS = gettext_noop("The offer of %(unit)s has no blocks.")
NO_SUCH_PERIOD = gettext_noop(
    "There is no period %(period)s. The periods run from %(first)s to %(last)s."
)


def require_may_offer(units: Iterable[ReserveUnit], *, now: datetime, by: Actor) -> None:
    for unit in units:
        require(by, *BIDDERS, provider_id=unit.provider_id)
        require_trading(unit.provider, now)
        if unit.retired_at:
            raise BadOffer(gettext_noop("%(unit)s has left the reserve markets."), unit=unit.code)


def require_storable(blocks: Sequence[Any], periods: Collection[int]) -> None:
    """Blocks are named tuples with a `period`. Breaking a market rule refuses only that block."""
    if len(blocks) > MOST_BLOCKS:
        raise BadOffer(gettext_noop("A unit may offer at most %(most)s blocks."), most=MOST_BLOCKS)
    for block in blocks:
        if block.period not in periods:
            ends = {"first": min(periods), "last": max(periods)}
            raise BadOffer(NO_SUCH_PERIOD, period=block.period, **ends)
        if not all(is_storable(value) for value in block if isinstance(value, Decimal)):
            template = gettext_noop(
                "A number in period %(period)s has over six digits before or after its decimal "
                "mark."
            )
            raise BadOffer(template, period=block.period)


def is_storable(value: Decimal) -> bool:
    return abs(value) < 10**6 and value == round(value, 6)
