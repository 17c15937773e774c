"""How much reserve to hold, in MW. These guide the needs that staff state; none is paid."""

from decimal import Decimal

from flex.parameters.rules import ReserveParameters


def secondary_minimum(peak_load_mw: Decimal) -> Decimal:
    """The recommended least secondary band (ISEL 2015, eq. 2.5)."""
    return (10 * peak_load_mw + 150**2).sqrt() - 150


def additional_band(step_mw: Decimal, values: ReserveParameters) -> Decimal | None:
    """The least band to auction for an interconnection step, if it calls for one (eq. 3.7)."""
    return 6 * abs(step_mw).sqrt() if abs(step_mw) > values.additional_band_step_mw else None


def tertiary_reserve(*, largest_loss_mw: Decimal, load_mw: Decimal, wind_mw: Decimal) -> Decimal:
    """The loss is of generation for up, and of pumping for down (eq. 3.9-3.10)."""
    return largest_loss_mw + Decimal("0.02") * load_mw + Decimal("0.1") * wind_mw


def additional_tertiary(
    *, forecast_mw: Decimal, traded_mw: Decimal, expected_loss_mw: Decimal, upward_mw: Decimal
) -> Decimal:
    """For load that the market missed, and for successive failures (Proc. 6 §5.3)."""
    missed = forecast_mw - traded_mw if forecast_mw > Decimal("1.02") * traded_mw else Decimal(0)
    return missed + max(expected_loss_mw - upward_mw, Decimal(0))
