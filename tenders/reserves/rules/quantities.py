"""The markets' resolutions: 0.1 MW and 0.01 €. Halves round away from zero."""

from decimal import Decimal
from fractions import Fraction
from functools import lru_cache

from flex.numbers import divide

Exact = Fraction | Decimal | int


@lru_cache(maxsize=4096)
def in_tenths(mw: Decimal) -> int | None:
    """Return MW in tenths, or None if they are not a multiple of 0.1."""
    numerator, denominator = mw.as_integer_ratio()
    return None if 10 % denominator else numerator * (10 // denominator)


def in_cents(price: Decimal) -> int | None:
    """Return a price in cents, or None if it is not a multiple of 0.01."""
    numerator, denominator = price.as_integer_ratio()
    return None if 100 % denominator else numerator * (100 // denominator)


def megawatts(tenths: int) -> Decimal:
    return Decimal(f"{tenths}e-1")


def percent(value: Exact) -> Fraction:
    return Fraction(value) / 100


def band_cents(*, tenths: int, price_cents: int) -> int:
    """Return what a band earns in one period, whatever the period's length."""
    return divide(tenths * price_cents, 10)


def energy_wh(*, tenths: int, minutes: int) -> int:
    return divide(tenths * 100_000 * minutes, 60)


def energy_cents(*, wh: int, price_cents: int | Fraction) -> int:
    """Return the value of an energy at a price in cents a MWh."""
    return divide(wh * price_cents.numerator, 1_000_000 * price_cents.denominator)
