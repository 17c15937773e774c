"""Reads the contracts of regulation reserve band: their hours, months and years."""

from collections import defaultdict
from datetime import date
from fractions import Fraction

from flex.batches import grouped
from flex.calendar.rules import Days, Period
from flex.parameters.rules import Parameters
from settlement.reserves.inputs.queries import reports_on
from settlement.reserves.rules import brr
from settlement.reserves.rules.band_items import programme_wh
from settlement.reserves.rules.day import BandHour, CommunicationsYear, HeldBand, RelayMonth
from settlement.reserves.rules.reported import MILLION, Reported
from tenders.reserves.band.contracts.models import BandContract
from tenders.reserves.band.contracts.queries import holding_on
from tenders.reserves.band.duty.queries import band_hours
from tenders.reserves.band.trials.models import BandTest
from tenders.reserves.band.trials.queries import tests_on
from tenders.reserves.days.models import MarketDay
from tenders.reserves.programmes.queries import Kind, programmes_w
from tenders.reserves.rules.periods import market_day, periods_of
from tenders.reserves.units.models import ReserveUnit

_Holdings = dict[date, list[BandContract]]


def hours_on(day: date) -> dict[int, list[BandHour]]:
    """Return the qualified hours, by unit's id."""
    days = Days(day, day)
    rows = grouped(((r.contract.unit_id, r.start), r) for r in band_hours(days) if r.is_qualified)
    if not rows:
        return {}
    failed = set(tests_on(days).filter(status=BandTest.Status.FAILED).values_list("unit", "start"))
    took_offers, hours = MarketDay.objects.filter(day=day).exists(), defaultdict(list)
    for (unit_id, start), own in rows.items():
        contracts = [_held(row.contract, day) for row in own]
        offered = int(own[0].offered_mw * 10) if took_offers else None
        has_failed = (unit_id, start) in failed
        hours[unit_id].append(BandHour(Period(start, start + 4), contracts, offered, has_failed))
    return dict(hours)


def relay_months(day: date, parameters: Parameters) -> list[RelayMonth]:
    """Return nothing but on a month's last day."""
    month = Days.month_of(day)
    if day != month.last or not (holders := _holders(month)):
        return []
    reports, months = reports_on(month, [Reported.RELAY_FAILED]), []
    for unit, holdings in holders.items():
        flags = reports.of(unit.pk).of(Reported.RELAY_FAILED)
        seen = {flags.get(quarter) for held in holdings for quarter in market_day(held)}
        if 1 in seen:
            months.append(RelayMonth(unit.code, True, _payment(unit, holdings, month, parameters)))
        else:
            months.append(RelayMonth(unit.code, None if None in seen else False))
    return months


def communications_years(day: date) -> list[CommunicationsYear]:
    """Return nothing but on a year's last day."""
    year = Days(date(day.year, 1, 1), date(day.year, 12, 31))
    if day != year.last or not (holders := _holders(year)):
        return []
    reports, years = reports_on(year, [Reported.UPTIME]), []
    for unit, holdings in holders.items():
        uptime = reports.of(unit.pk).of(Reported.UPTIME)
        quarters = [quarter for held in holdings for quarter in market_day(held)]
        known = [uptime[quarter] for quarter in quarters if quarter in uptime]
        mean = Fraction(sum(known), MILLION * len(known)) if len(known) == len(quarters) else None
        declared = max(sum(one.tenths for one in contracts) for contracts in holdings.values())
        years.append(CommunicationsYear(unit.code, mean, declared))
    return years


def days_with_band(days: Days) -> set[date]:
    """Return the days on which band is held, and the ends of their months and years."""
    year_to_date = Days(date(days.first.year, 1, 1), days.last)
    held = {day for holdings in _holders(year_to_date).values() for day in holdings}
    ends = {end for day in held for end in (Days.month_of(day).last, date(day.year, 12, 31))}
    return {day for day in held | ends if day in days}


def _holders(days: Days) -> dict[ReserveUnit, _Holdings]:
    holders: dict[ReserveUnit, _Holdings] = defaultdict(lambda: defaultdict(list))
    for contract in holding_on(days):
        for day in days & Days(contract.period.first_day, contract.period.last_day):
            if contract.holds_on(day) and contract.is_qualified_on(day):
                holders[contract.unit][day].append(contract)
    return holders


def _held(contract: BandContract, day: date) -> HeldBand:
    band = brr.Band(contract.tenths, contract.price_cents)
    return HeldBand(contract.pk, band, contract.is_suspended_on(day))


def _payment(unit: ReserveUnit, holdings: _Holdings, month: Days, parameters: Parameters) -> int:
    phf, cents = programmes_w([unit], Kind.PHF, month)[unit.pk], 0
    for day, contracts in holdings.items():
        held, values = [_held(one, day) for one in contracts], parameters.reserves_on(day)
        for span in periods_of(day, 60):
            programme = programme_wh(phf, BandHour(span, held, 0))
            cents += sum(
                brr.hourly_payment(one.band, programme_wh=programme, values=values)
                for one in held
                if not one.suspended
            )
    return cents
