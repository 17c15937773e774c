from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from decimal import Decimal

from flex.calendar.rules import ONE_DAY, Days, Period, local_time
from tenders.reserves.band.contracts.models import BandContract
from tenders.reserves.band.contracts.queries import holding_on
from tenders.reserves.band.duty.models import DutyDay
from tenders.reserves.rules import duty
from tenders.reserves.rules.periods import periods_of
from tenders.reserves.tertiary.queries import upward_offers, upward_prices


@dataclass(frozen=True)
class BandHour:
    """One hour of one contract. A unit may hold several, which then share its one offer."""

    contract: BandContract
    start: int
    is_qualified: bool
    is_suspended: bool
    default_cents: int | None
    offered_mw: Decimal
    """The unit's valid upward offer at or below the default price: its least in the hour."""


def default_prices(days: Days) -> dict[int, int | None]:
    """Return each hour's default price, by its first quarter-hour: as fixed, or else as of now."""
    rows = DutyDay.objects.filter(market_day__day__range=(days.first, days.last))
    fixed = dict(rows.values_list("market_day__day", "default_cents"))
    loose = [day - ONE_DAY for day in days if day not in fixed]
    offered = upward_prices(Days(loose[0], loose[-1])) if loose else {}
    prices: dict[int, int | None] = {}
    for day in days:
        starts = [hour.start for hour in periods_of(day, 60)]
        cents = fixed.get(day) or [
            duty.default_price_cents(offered.get(_day_before(start), [])) for start in starts
        ]
        prices |= zip(starts, cents, strict=True)
    return prices


def _day_before(start: int) -> int:
    """Return the hour with the same clock time or, if the clocks skipped it, the next one."""
    day, minute = local_time(start)
    wanted = (day - ONE_DAY, minute)
    return next(one for one in (start - 100, start - 96, start - 92) if local_time(one) >= wanted)


def programme_mw(injection_w: Mapping[int, int], hour: Period) -> Decimal | None:
    """Return an hour's mean programmed consumption, or None if any of it is missing."""
    if all(quarter in injection_w for quarter in hour):
        return Decimal(-sum(injection_w[quarter] for quarter in hour)) / (len(hour) * 10**6)
    return None


def band_hours(days: Days) -> Iterator[BandHour]:
    """Return every contracted hour of these market days, by contract and then by time."""
    if not (contracts := list(holding_on(days))):
        return
    prices, offers = default_prices(days), upward_offers(days)
    for contract in contracts:
        for day in filter(contract.holds_on, days):
            standing = contract.is_qualified_on(day), contract.is_suspended_on(day)
            for hour in periods_of(day, 60):
                cents = prices[hour.start]
                blocks = (offers.get((contract.unit_id, quarter), []) for quarter in hour)
                offered = min(duty.valid_offer(own, cents) for own in blocks)
                yield BandHour(contract, hour.start, *standing, cents, offered)
