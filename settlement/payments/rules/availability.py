"""The availability payment, PD (clause 7.3)."""

from collections.abc import Iterable
from datetime import date
from decimal import Decimal
from fractions import Fraction

from flex.calendar.rules import Period
from flex.numbers import rounded
from settlement.payments.rules.forfeiture import discrepancies_on
from settlement.payments.rules.market import Market, Unit
from settlement.payments.rules.outcomes import DayOutcome, Loss
from tenders.contracts.rules import Product
from tenders.dispatch.rules import Kind


def settle_day(day: date, *, unit: Unit, market: Market) -> DayOutcome:
    in_window = unit.service.quarters_on(day, market.records.calendar)
    found = discrepancies_on(day, unit=unit, market=market)
    losses = {Loss.FORFEITED: in_window} if found else _losses(day, in_window, unit, market)
    left = set(in_window)
    lost = {}
    for loss, quarters in losses.items():
        if count := len(left & quarters):
            lost[loss] = count
            left -= quarters
    return DayOutcome(day, unit.flexible_w, unit.availability_price, len(in_window), lost, found)


def _losses(
    day: date, in_window: frozenset[int], unit: Unit, market: Market
) -> dict[Loss, frozenset[int]]:
    def within(periods: Iterable[Period]) -> frozenset[int]:
        nearby = [period for period in periods if period.overlaps(whole_day)]
        return frozenset(q for period in nearby for q in in_window if q in period)

    whole_day = Period.of_day(day)
    notified = in_window
    if unit.product is Product.DYNAMIC:
        days = market.parameters.settlement_on(day).availability_notice_days
        notified = within(n.period for n in unit.notices if n.is_in_time_for(day, notice_days=days))
    services = [call for call in unit.calls if call.kind is Kind.SERVICE]
    return {
        Loss.NOT_NOTIFIED: in_window - notified,
        Loss.UNAVAILABLE: within(unit.unavailable),
        Loss.DECLINED: within(call.period for call in services if call.declined),
        Loss.UNANSWERED: within(call.period for call in services if not call.acknowledged_at),
    }


def availability_cents(days: Iterable[DayOutcome]) -> int:
    """Return one unit's PD = PF × TD × HD, rounded once for each calendar month."""
    months: dict[tuple[int, int], Fraction] = {}
    for one in days:
        month = one.day.year, one.day.month
        price, per = one.availability_price.as_integer_ratio()
        cents = Fraction(100 * one.flexible_w * one.paid_quarters * price, 4_000_000 * per)
        months[month] = months[month] + cents if month in months else cents
    return sum(map(rounded, months.values()))


def availability_hours(days: Iterable[DayOutcome]) -> Decimal:
    return Decimal(25 * sum(one.paid_quarters for one in days)).scaleb(-2)
