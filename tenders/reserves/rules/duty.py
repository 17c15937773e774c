"""What a holder of regulation reserve band must offer every day (Proc. 13-B §6-7)."""

from collections.abc import Sequence
from decimal import Decimal
from math import ceil

from flex.numbers import divide


def required_offer(*, band_mw: Decimal, programme_mw: Decimal | None) -> Decimal:
    """Return the upward tertiary reserve that is due. A missing programme equals the band."""
    return band_mw if programme_mw is None else max(min(band_mw, programme_mw), Decimal(0))


def default_price_cents(upward_prices_cents: Sequence[int]) -> int | None:
    """Return the mean of the dearest tenth of the blocks for that hour on the day before.

    It is rounded to the cent, since a missing offer is created at that price.
    """
    dearest = sorted(upward_prices_cents, reverse=True)[: ceil(len(upward_prices_cents) / 10)]
    return divide(sum(dearest), len(dearest)) if dearest else None


def valid_offer(blocks: Sequence[tuple[Decimal, int]], default_cents: int | None) -> Decimal:
    """Return the MW that count, of (MW, price) blocks. With no default price, all of them do."""
    counted = (mw for mw, cents in blocks if default_cents is None or cents <= default_cents)
    return sum(counted, Decimal(0))
