"""Builds a market day's inputs from the database. The same records always give the same `Day`."""

from collections.abc import Iterator, Mapping, Sequence
from datetime import date
from fractions import Fraction

import numpy as np
from django.db.models import Q

from flex.assets.rules import Direction
from flex.batches import grouped
from flex.calendar.rules import Days, Period
from flex.metering.series import MISSING
from flex.metering.stored import StoredMeters
from flex.parameters.queries import parameters
from settlement.reserves.inputs.queries import reports_on
from settlement.reserves.results import band_loading
from settlement.reserves.results.sources import sources
from settlement.reserves.rules.day import (
    Activation,
    Day,
    Reports,
    SecondaryBand,
    Series,
    Unit,
    total,
)
from settlement.reserves.rules.items import Slot
from settlement.reserves.rules.reported import SHAREABLE, Reported
from tenders.reserves.days.models import MarketDay
from tenders.reserves.prices.queries import day_ahead_cents
from tenders.reserves.programmes.models import UnitProgramme
from tenders.reserves.programmes.queries import Kind, programmes_w
from tenders.reserves.rules.periods import market_day, periods_of
from tenders.reserves.secondary import queries as secondary
from tenders.reserves.secondary.models import SecondaryRound
from tenders.reserves.tertiary import queries as tertiary
from tenders.reserves.units.models import ReserveUnit

QUARTER_HOURS_FROM = date(2025, 3, 18)
"""Decides the periods of a day for which no market day was opened (Diretiva 5/2025 art. 10)."""


def load_day(day: date) -> Day:
    days, dated = Days(day, day), parameters()
    slots, values = slots_of(day), dated.reserves_on(day)
    others = [charge for source in sources() for charge in source.charges(day, slots, values)]
    reports, hours = reports_on(days), band_loading.hours_on(day)
    bands, activations = grouped(_bands(days)), grouped(_activations(days))
    reported = [pk for pk, own in reports.by_unit.items() if pk and own.keys() - SHAREABLE]
    rows = ReserveUnit.objects.filter(
        Q(pk__in={*reported, *hours, *bands, *activations})
        | Q(pk__in=UnitProgramme.objects.filter(day=day).values("unit"))
        | Q(code__in={charge.item.unit for charge in others})
    ).order_by("code")
    phf, phof = programmes_w(rows, Kind.PHF, days), programmes_w(rows, Kind.PHOF, days, exact=True)
    cpes = grouped(rows.filter(assets__isnull=False).values_list("pk", "assets__cpe"))
    meters, units = StoredMeters(), []
    for row in rows:
        own = reports.of(row.pk)
        metered, estimated = _metered(cpes[row.pk], own, market_day(day), meters)
        units.append(
            Unit(
                code=row.code,
                consumes=row.consumes,
                is_generic=row.activity == ReserveUnit.Activity.GENERIC,
                in_pool=row.in_pool,
                area=row.balance_area,
                phf_w=dict(sorted(phf[row.pk].items())),
                phof_w=phof[row.pk],
                metered_w=metered,
                estimated=estimated,
                reports=own,
                band_hours=hours.get(row.pk, ()),
                secondary=bands[row.pk],
                activations=activations[row.pk],
            )
        )
    starts = {slot.span.start for slot in slots}
    curves = tertiary.curves(days) if any(unit.secondary for unit in units) else {}
    return Day(
        slots=slots,
        values=values,
        units=units,
        system=reports.of(None),
        band_prices=_band_prices(units, days),
        curves={key: curve for key, curve in curves.items() if key[0] in starts},
        relays=band_loading.relay_months(day, dated),
        communications=band_loading.communications_years(day),
        others=others,
    )


def slots_of(day: date) -> list[Slot]:
    days = Days(day, day)
    opened = MarketDay.objects.filter(day=day).values_list("minutes", flat=True).first()
    ahead, marginal = day_ahead_cents(days), tertiary.marginal_cents(days)
    return [
        Slot(
            number,
            span,
            None if (summed := total(ahead, span)) is None else Fraction(summed, len(span)),
            marginal.get((span.start, Direction.UP)),
            marginal.get((span.start, Direction.DOWN)),
        )
        for number, span in enumerate(
            periods_of(day, opened or (15 if day >= QUARTER_HOURS_FROM else 60)), start=1
        )
    ]


def _bands(days: Days) -> Iterator[tuple[int, SecondaryBand]]:
    for won in secondary.awards_on(days):
        period, sizes = won.period, (won.up_tenths, won.down_tenths)
        part = "" if period.round.kind == SecondaryRound.Kind.DAILY else str(period.pk)
        yield (
            won.unit_id,
            SecondaryBand(period.span, *sizes, period.price_cents or 0, won.cents, part),
        )
    for one in secondary.exceptional_on(days):
        terms = (one.up_tenths, one.down_tenths, one.marginal_cents, one.cents)
        yield one.unit_id, SecondaryBand(one.span, *terms, "", True, one.redispatch_wh)


def _activations(days: Days) -> Iterator[tuple[int, Activation]]:
    for one in tertiary.awards_on(days).defer("clearing__curve"):
        terms = (one.injected_wh, one.price_cents, one.cents, one.block_id is None)
        yield one.unit_id, Activation(one.clearing.start, str(one.pk), *terms)


def _metered(
    cpes: Sequence[str], reports: Reports, span: Period, meters: StoredMeters
) -> tuple[Series, list[int]]:
    """Return net injection in watts, and the quarter-hours in which it is an estimate."""
    if not cpes:
        watts = {quarter: 4 * wh for quarter, wh in reports.of(Reported.METERED).items()}
        return watts, [quarter for quarter, flag in reports.of(Reported.ESTIMATED).items() if flag]
    quarters = np.arange(span.start, span.end)
    imported = meters.net_w(cpes, quarters)
    read = (imported != MISSING).all(axis=0)
    injected = zip(quarters[read].tolist(), (-imported.sum(axis=0))[read].tolist(), strict=True)
    return dict(injected), quarters[meters.estimated(cpes, quarters).any(axis=0)].tolist()


def _band_prices(units: Sequence[Unit], days: Days) -> Mapping[int, Fraction]:
    """Return the price, or the week's mean, of each quarter-hour in which a unit was in breach."""
    breached = {
        quarter
        for unit in units
        for band in unit.secondary
        for quarter in filter(unit.reports.of(Reported.BREACH).get, band.span)
    }
    daily = secondary.marginal_cents(days) if breached else {}
    prices = {
        quarter: daily[quarter] if quarter in daily else secondary.price_or_recent_mean(quarter)
        for quarter in sorted(breached)
    }
    return {quarter: Fraction(price) for quarter, price in prices.items() if price is not None}
