"""Neighbours as evidence shows them: under invented codes, with the asset's own size, nowhere."""

from collections.abc import Container, Iterator, Sequence
from dataclasses import dataclass
from datetime import date
from itertools import count, islice

import numpy as np

from baseline.rules.adjustment import Needed
from baseline.rules.explanation import Method, NeighbourFate
from baseline.rules.neighbours import nearest_first, scaled_injection
from baseline.rules.unit import adjustment_quarters, method_of
from flex.assets.rules import Site, cpe_for
from flex.metering.series import MISSING, Series
from settlement.payments.rules.market import Market, Unit
from settlement.payments.rules.utilisation import activation_of
from tenders.dispatch.rules import Call

_INVENTED_CODES = 9999 * 10**12


@dataclass(frozen=True)
class StandIn:
    site: Site
    series: Series
    contract_days: list[date]


def stand_ins_for(unit: Unit, codes: Container[str], market: Market) -> dict[str, list[StandIn]]:
    """Return, for each asset that needs them, the neighbours used by these instructions."""
    own = {site.cpe for site in unit.sites}
    invented = (cpe for cpe in map(cpe_for, count(_INVENTED_CODES + 1)) if cpe not in own)
    calls = [call for call in unit.calls if call.code in codes and not call.declined]
    return {
        site.cpe: list(_stand_ins(site, calls, invented, unit, market))
        for site in unit.sites
        if method_of(site) is Method.NEIGHBOURS
    }


def _stand_ins(
    site: Site, calls: Sequence[Call], invented: Iterator[str], unit: Unit, market: Market
) -> Iterator[StandIn]:
    injections = _scaled_injections(site, calls, unit, market)
    days = sorted({call.day for call in calls})
    for distance, real_cpe in sorted(injections):
        cpe = next(invented)
        quarters, injection = np.array(sorted(injections[distance, real_cpe].items())).T
        no_reactive = np.full(len(quarters), MISSING, np.int32)
        yield StandIn(
            Site(cpe, site.technology, site.installed_w),
            Series(cpe, quarters, -injection.astype(np.int32), no_reactive, quarters < 0),
            [day for day in days if market.records.neighbours.is_under_contract(real_cpe, day)],
        )


def _scaled_injections(
    site: Site, calls: Sequence[Call], unit: Unit, market: Market
) -> dict[tuple[int, str], dict[int, int]]:
    """Return the values used, by quarter-hour, of each plant, by its distance and CPE."""
    injections: dict[tuple[int, str], dict[int, int]] = {}
    for call in calls:
        if site.cpe in call.excluded_cpes:
            continue
        activation = activation_of(call, unit=unit, market=market)
        before = adjustment_quarters(unit.sites_in(call), activation, market.records)
        needed = Needed(before, call.period)
        around = nearest_first(site, needed, market.records)
        usable = (one for one in around if one[0].fate is NeighbourFate.USED)
        for neighbour, plant, readings in islice(usable, activation.parameters.neighbours):
            scaled = scaled_injection(readings, of=plant, to=site).tolist()
            values = injections.setdefault((neighbour.distance_m, plant.cpe), {})
            values.update(zip(needed.quarters.tolist(), scaled, strict=True))
    return injections
