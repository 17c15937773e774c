from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date

from baseline.rules.inputs import Events, Records
from baseline.rules.pool import NeighbourPool
from flex.assets.rules import Site
from flex.batches import grouped
from flex.calendar.rules import Calendar, Days
from flex.errors import Message
from flex.metering.series import Series, SeriesMeters
from flex.parameters.rules import Amendment, Parameters
from flex.programmes.rules import Programme, Version
from settlement.payments.rules.market import Market, Unit
from settlement.payments.rules.totals import UnitTotals, settle_unit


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


def settle_case(case: Case) -> list[UnitTotals]:
    market = market_of(case)
    return [settle_unit(unit, days=case.days, market=market) for unit in case.units]


def market_of(case: Case) -> Market:
    records = Records(
        calendar=Calendar(case.extra_holidays),
        meters=SeriesMeters(case.series),
        events=Events(
            ([site.cpe for site in unit.sites], [call.period for call in unit.calls])
            for unit in case.units
        ),
        programmes={cpe: Programme(versions) for cpe, versions in case.programmes.items()},
        neighbours=NeighbourPool(
            (site for site in case.sites if site.cpe in case.plant_cpes),
            grouped((site.cpe, unit.service.days) for unit in case.units for site in unit.sites),
        ),
    )
    return Market(records, Parameters(case.amendments))
