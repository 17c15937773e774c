"""Band that the operator assigns directly in an emergency (ISEL 2015 §3.1.8). Prices are cents."""

from fractions import Fraction

from flex.numbers import rounded
from flex.parameters.rules import ReserveParameters
from tenders.reserves.rules.quantities import Exact, percent


def exceptional_band_cents(*, tenths: int, marginal: Exact, values: ReserveParameters) -> int:
    premium = 1 + percent(values.exceptional_band_percent)
    return rounded(Fraction(tenths, 10) * premium * Fraction(marginal))


def redispatch_up_price(
    *, day_ahead: Exact, tertiary: Exact | None, values: ReserveParameters
) -> Fraction:
    price = (1 + percent(values.exceptional_band_percent)) * Fraction(day_ahead)
    return price if tertiary is None else min(price, Fraction(tertiary))


def redispatch_down_price(
    *, day_ahead: Exact, tertiary: Exact | None, values: ReserveParameters
) -> Fraction:
    """The provider repays this."""
    price = (1 - percent(values.exceptional_band_percent)) * Fraction(day_ahead)
    return price if tertiary is None else max(price, Fraction(tertiary))
