from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date

from baseline.rules.inputs import Events, Records
from baseline.rules.pool import NeighbourPool
from flex.assets.rules import Site
from flex.batches import grouped
from flex.calendar.rules import Calendar, Days, Period
from flex.errors import Message
from flex.metering.series import Series, SeriesMeters
from flex.parameters.rules import Amendment, Parameters
from flex.programmes.rules import Programme, Version
from settlement.payments.rules.market import Market, Unit
from settlement.payments.rules.totals import UnitTotals, settle_unit

MOST_DAYS = 3660


@dataclass(frozen=True)
class Others:
    """What evidence says in place of other parties' units and locations. Each is by CPE."""

    instructions: Mapping[str, Sequence[Period]] = field(default_factory=dict)
    neighbours: Mapping[str, Sequence[str]] = field(default_factory=dict)
    contract_days: Mapping[str, Sequence[date]] = field(default_factory=dict)


@dataclass(frozen=True)
class Case:
    name: str
    days: Days
    extra_holidays: frozenset[date]
    amendments: tuple[Amendment, ...]
    sites: tuple[Site, ...]
    plant_cpes: frozenset[str]
    """The assets that are marked as providing no flexibility."""
    units: tuple[Unit, ...]
    programmes: Mapping[str, list[Version]]
    series: tuple[Series, ...]
    warnings: tuple[Message, ...] = ()
    now: int | None = None
    """The quarter-hour in which the case was written, if its days had not all ended."""
    others: Others = field(default_factory=Others)


def settle_case(case: Case) -> list[UnitTotals]:
    market = market_of(case)
    return [settle_unit(unit, days=case.days, market=market, now=case.now) for unit in case.units]


def market_of(case: Case) -> Market:
    called = [([s.cpe for s in unit.sites], [c.period for c in unit.calls]) for unit in case.units]
    called += [([cpe], list(periods)) for cpe, periods in case.others.instructions.items()]
    records = Records(
        calendar=Calendar(case.extra_holidays),
        meters=SeriesMeters(case.series),
        events=Events(called),
        programmes={cpe: Programme(versions) for cpe, versions in case.programmes.items()},
        neighbours=_neighbour_pool(case),
    )
    return Market(records, Parameters(case.amendments))


def _neighbour_pool(case: Case) -> NeighbourPool:
    plants = {site.cpe: site for site in case.sites if site.cpe in case.plant_cpes}
    contracts = grouped((site.cpe, unit.service.days) for unit in case.units for site in unit.sites)
    for cpe, days in case.others.contract_days.items():
        contracts[cpe] += [Days(day, day) for day in days]
    named = {cpe: [plants[n] for n in cpes] for cpe, cpes in case.others.neighbours.items()}
    return NeighbourPool(plants.values(), contracts, named)
