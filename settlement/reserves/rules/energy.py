"""Rounding of energy, and of amounts that are spread over periods (Proc. 21 §2.4)."""

from fractions import Fraction

from flex.numbers import divide
from tenders.reserves.rules.quantities import Exact


def settled_wh(wh: Exact, *, minutes: int) -> int:
    """Round an hour's energy to kWh, and a quarter-hour's to Wh (Diretiva 5/2025 art. 7)."""
    step = 1000 if minutes == 60 else 1
    top, below = wh.as_integer_ratio()
    return divide(top, below * step) * step


def loss_adjusted_wh(wh: int, *, loss_factor: Exact, minutes: int) -> int:
    """Refer consumption to the transmission grid. A factor of 0.05 adds 5 %."""
    return settled_wh(wh * (1 + Fraction(loss_factor)), minutes=minutes)


def worth(wh: Exact, price_cents: Exact) -> Fraction:
    """Return an energy's value in cents, not yet rounded."""
    (energy, parts), (price, shares) = wh.as_integer_ratio(), price_cents.as_integer_ratio()
    return Fraction(energy * price, parts * shares * 1_000_000)


def spread(cents: int, periods: int) -> list[int]:
    """Split an amount into equal shares, with the spare cents in the earliest."""
    share, spare = divmod(abs(cents), periods)
    sign = -1 if cents < 0 else 1
    return [sign * (share + (index < spare)) for index in range(periods)]
