"""Imbalance (Proc. 21 §5.2.8, §5.3-5.4). As in the source, here positive means the agent pays."""

from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction

from flex.numbers import rounded
from settlement.reserves.rules.energy import worth
from tenders.reserves.rules.quantities import Exact

_FACTOR_PLACES = 7


@dataclass(frozen=True)
class Deviation:
    unit: str
    wh: int
    """ED. A deficit is positive."""
    justified: Decimal = Decimal(0)
    """FDJ, from 0 to 1."""
    in_pool: bool = False


def factor(share: Fraction) -> Decimal:
    """Round a KD or a KC."""
    return Decimal(rounded(share * 10**_FACTOR_PLACES)).scaleb(-_FACTOR_PLACES)


def weight_wh(deviations: Sequence[Deviation]) -> int:
    """Return W, in which the pool counts by its net imbalance."""
    pooled = sum(one.wh for one in deviations if one.in_pool)
    return abs(pooled) + sum(abs(one.wh) for one in deviations if not one.in_pool)


def kd_factors(deviations: Sequence[Deviation]) -> list[Decimal]:
    weight = weight_wh(deviations)
    if not weight:
        return [factor(Fraction(0))] * len(deviations)
    pool = [one.wh for one in deviations if one.in_pool]
    netting = Fraction(abs(sum(pool)), sum(map(abs, pool)) or 1)
    return [
        factor(Fraction(abs(one.wh), weight) * (netting if one.in_pool else 1))
        for one in deviations
    ]


def imbalance_cents(
    deviation: Deviation, *, kd: Decimal, erd_cents: Exact, day_ahead_cents: Exact
) -> int:
    """Return VED."""
    overcost = Fraction(kd) * Fraction(erd_cents) * (1 - Fraction(deviation.justified))
    return rounded(worth(deviation.wh, day_ahead_cents) - overcost)


def unit_overcost_cents(*, erd_cents: Exact, weight_wh: int) -> Fraction:
    """Return c, in cents a MWh."""
    return -Fraction(erd_cents) * 1_000_000 / weight_wh if weight_wh else Fraction(0)


def average_prices(*, day_ahead_cents: Exact, overcost_cents: Exact) -> tuple[Fraction, Fraction]:
    """Return the cash received for a MWh of excess, and for one of deficit (ISEL, Table 3.3)."""
    price, overcost = Fraction(day_ahead_cents), Fraction(overcost_cents)
    return price - overcost, -(price + overcost)


def undelivered_cents(deficit_wh: int, *, day_ahead_cents: Exact, overcost_cents: Exact) -> int:
    """Value instructed less delivered tertiary energy at the average prices (ISEL §3.2.5)."""
    excess, deficit = average_prices(day_ahead_cents=day_ahead_cents, overcost_cents=overcost_cents)
    return -rounded(worth(abs(deficit_wh), deficit if deficit_wh > 0 else excess))


def generic_unit_cents(*, wh: int, day_ahead_cents: Exact, times: Decimal) -> int:
    """Return the surcharge on a generic unit that was not closed."""
    return rounded(worth(abs(wh), day_ahead_cents) * Fraction(times))
