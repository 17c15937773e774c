"""Cuts one unit's case out of the market.

The rules are run once while their questions to the meters are noted. The answers to those
questions are all the readings that the case needs to give the same result.
"""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from baseline.rules.explanation import Method
from baseline.rules.unit import method_of
from flex.calendar.rules import Days, Period, day_of
from flex.metering.series import MISSING, Meters, Series
from flex.numbers import Booleans, Integers
from flex.parameters.rules import Amendment, SettlementParameters
from flex.programmes.rules import Version
from settlement.cases.rules import Case, Others
from settlement.evidence.stand_ins import stand_ins_for
from settlement.payments.rules.market import Market, Unit
from settlement.payments.rules.totals import UnitTotals, settle_unit


@dataclass(frozen=True)
class Evidence:
    case: Case
    totals: UnitTotals
    """The unit's result in the whole market, which the case must give too."""

    @property
    def days_shown(self) -> dict[str, Days]:
        """Return, for each of the unit's own meters, the span of the readings that it holds."""
        return {
            one.cpe: Days(day_of(int(one.quarters[0])), day_of(int(one.quarters[-1])))
            for one in self.case.series
            if one.cpe not in self.case.plant_cpes
        }


def days_needed(unit: Unit, days: Days) -> Days:
    """Return these days, and those into which their instructions run."""
    return Days.spanning([days, *(call.period.days for call in unit.calls if call.day in days)])


def evidence_of(
    unit: Unit,
    *,
    days: Days,
    market: Market,
    programmes: Mapping[str, Sequence[Version]],
    amendments: Sequence[Amendment],
    now: int | None,
) -> Evidence:
    span = days_needed(unit, days)
    now = now if now is not None and now < span.period.end else None
    unit = _up_to(unit, span)
    noted = _NotingMeters(market.records.meters)
    noting = replace(market, records=replace(market.records, meters=noted))
    totals = settle_unit(unit, days=days, market=noting, now=now)
    own = [_series(site.cpe, noted.asked[site.cpe], market.records.meters) for site in unit.sites]
    stand_ins = stand_ins_for(unit, {one.code for one in totals.instructions}, market)
    plants = [one for some in stand_ins.values() for one in some]
    case = Case(
        name=unit.code,
        days=days,
        extra_holidays=frozenset(
            d for d in market.records.calendar.extra_holidays if d <= span.last
        ),
        amendments=tuple(
            one
            for one in amendments
            if one.applies_from <= span.last and hasattr(SettlementParameters, one.name)
        ),
        sites=(*unit.sites, *(one.site for one in plants)),
        plant_cpes=frozenset(one.site.cpe for one in plants),
        units=(unit,),
        programmes={
            site.cpe: [v for v in programmes.get(site.cpe, ()) if v.period.overlaps(span.period)]
            for site in unit.sites
            if method_of(site) is Method.PROGRAMME
        },
        series=tuple(one for one in (*own, *(p.series for p in plants)) if len(one.quarters)),
        now=now,
        others=Others(
            instructions=_other_instructions(unit, span, market),
            neighbours={cpe: [one.site.cpe for one in some] for cpe, some in stand_ins.items()},
            contract_days={one.site.cpe: one.contract_days for one in plants if one.contract_days},
        ),
    )
    return Evidence(case, totals)


def _up_to(unit: Unit, span: Days) -> Unit:
    """Leave out what cannot matter, and put the rest in one order."""
    period = span.period
    calls = (call for call in unit.calls if call.period.start < period.end)
    notices = (notice for notice in unit.notices if notice.period.overlaps(period))
    return replace(
        unit,
        sites=tuple(sorted(unit.sites, key=lambda site: site.cpe)),
        calls=tuple(sorted(calls, key=lambda call: (call.period, call.code))),
        notices=tuple(sorted(notices, key=lambda notice: (notice.period, notice.issued_at))),
        unavailable=tuple(sorted(one for one in unit.unavailable if one.overlaps(period))),
    )


def _other_instructions(unit: Unit, span: Days, market: Market) -> dict[str, list[Period]]:
    own, end = {call.period for call in unit.calls}, span.period.end
    found = {site.cpe: market.records.events.periods([site.cpe]) - own for site in unit.sites}
    earlier = {cpe: sorted(p for p in periods if p.start < end) for cpe, periods in found.items()}
    return {cpe: periods for cpe, periods in earlier.items() if periods}


class _NotingMeters:
    def __init__(self, meters: Meters) -> None:
        self._meters = meters
        self.asked: dict[str, list[Integers]] = defaultdict(list)

    def net_w(self, cpes: Sequence[str], quarters: Integers) -> Integers:
        # Reactive power and estimates are only asked for where active power is.
        for cpe in cpes:
            self.asked[cpe].append(quarters.ravel())
        return self._meters.net_w(cpes, quarters)

    def reactive_var(self, cpes: Sequence[str], quarters: Integers) -> Integers:
        return self._meters.reactive_var(cpes, quarters)

    def estimated(self, cpes: Sequence[str], quarters: Integers) -> Booleans:
        return self._meters.estimated(cpes, quarters)


def _series(cpe: str, asked: Sequence[Integers], meters: Meters) -> Series:
    quarters = np.unique(np.concatenate([np.zeros(0, np.int64), *asked]))
    quarters = quarters[meters.net_w([cpe], quarters)[0] != MISSING]
    return Series(
        cpe,
        quarters,
        meters.net_w([cpe], quarters)[0].astype(np.int32),
        meters.reactive_var([cpe], quarters)[0].astype(np.int32),
        meters.estimated([cpe], quarters)[0],
    )
