"""Exact arithmetic. The regulation has one rounding: to the nearest, halves away from zero."""

from decimal import Decimal
from fractions import Fraction

import numpy as np
from numpy.typing import NDArray

Integers = NDArray[np.int64]
Booleans = NDArray[np.bool_]

MAX_WATTS = 2_000_000_000
"""The largest power of one meter or asset: it fits 32 bits, and the product of two fits 64."""


def divide(numerator: int, denominator: int) -> int:
    """Return the rounded quotient. The denominator is positive."""
    magnitude = (2 * abs(numerator) + denominator) // (2 * denominator)
    return magnitude if numerator >= 0 else -magnitude


def divide_each(numerators: Integers, denominators: Integers | int) -> Integers:
    """Apply `divide` to each element."""
    return np.sign(numerators) * ((2 * np.abs(numerators) + denominators) // (2 * denominators))


def rounded(value: Decimal | Fraction) -> int:
    return divide(*value.as_integer_ratio())


def watts(kw: Decimal) -> int:
    return rounded(Fraction(kw) * 1000)


def kilo(value: int) -> Decimal:
    """Return watts as kW, or watt-hours as kWh, with three decimals."""
    return Decimal(value).scaleb(-3)


def plain_kw(watts: int) -> Decimal:
    """Return watts as kW, without trailing zeros."""
    return Decimal(f"{kilo(watts).normalize():f}")


def euros(cents: int) -> Decimal:
    return Decimal(cents).scaleb(-2)
