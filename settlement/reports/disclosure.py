"""Which totals may be published without giving away one provider's prices or delivery."""

from collections import Counter
from collections.abc import Callable, Iterable, Mapping, Sequence
from operator import attrgetter
from typing import NamedTuple

from settlement.reports.rules import Tally

LEAST_PROVIDERS = 3
LARGEST_SHARE_PERCENT = 85
AVAILABILITY = attrgetter("availability_cents")
UTILISATION = attrgetter("utilisation_cents")


class Share(NamedTuple):
    """One unit's month."""

    provider_id: int
    tally: Tally


def may_publish(shares: Iterable[Share], cents: Callable[[Tally], int]) -> bool:
    paid: Counter[int] = Counter()
    for share in shares:
        paid[share.provider_id] += cents(share.tally)
    amounts = [amount for amount in paid.values() if amount > 0]
    if len(amounts) < LEAST_PROVIDERS:
        return False
    return 100 * max(amounts) <= LARGEST_SHARE_PERCENT * sum(amounts)


def published(
    zones: Mapping[int | None, Sequence[Share]], cents: Callable[[Tally], int]
) -> dict[int | None, Tally]:
    """Return the zones whose payment may be shown. The rest are pooled under None, if that may."""
    shown: dict[int | None, Sequence[Share]] = {
        zone: shares
        for zone, shares in zones.items()
        if zone is not None and may_publish(shares, cents)
    }
    pooled = [share for zone, shares in zones.items() if zone not in shown for share in shares]
    if may_publish(pooled, cents):
        shown[None] = pooled
    return {zone: Tally.of(share.tally for share in shares) for zone, shares in shown.items()}
