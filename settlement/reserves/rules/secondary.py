"""Secondary energy, and the penalty for band that was not there (ISEL 2015 §3.1.6, eq. 3.8)."""

from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction

from flex.numbers import rounded
from flex.parameters.rules import ReserveParameters
from tenders.reserves.rules.quantities import Exact, percent


@dataclass(frozen=True)
class Capability:
    """What a unit could do while in breach. Its range reflects outages."""

    max_mw: Decimal
    min_mw: Decimal
    base_mw: Decimal
    ignored_signal: bool
    """By its own fault."""


def secondary_wh(
    *, phof_wh: int, signal_wh: int, metered_wh: int, values: ReserveParameters
) -> int:
    """Return a quarter-hour's secondary energy. Straying further from the signal is imbalance."""
    limit = rounded(percent(values.secondary_tracking_percent) * abs(signal_wh))
    return signal_wh - phof_wh + max(-limit, min(metered_wh - signal_wh, limit))


def missing_mw(*, up_tenths: int, down_tenths: int, unit: Capability) -> Fraction:
    room_up = max(unit.max_mw - unit.base_mw, Decimal(0))
    room_down = max(min(unit.max_mw, unit.base_mw) - unit.min_mw, Decimal(0))
    lacks = (
        Fraction(tenths, 10) - (0 if unit.ignored_signal else Fraction(room))
        for tenths, room in ((up_tenths, room_up), (down_tenths, room_down))
    )
    return sum((lack for lack in lacks if lack > 0), Fraction(0))


def band_penalty(
    *, missing: Fraction, share_in_breach: Exact, price_cents: Exact, values: ReserveParameters
) -> int:
    factor = Fraction(values.secondary_penalty_factor)
    return rounded(factor * missing * Fraction(share_in_breach) * Fraction(price_cents))
