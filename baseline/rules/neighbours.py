"""The neighbours method (VR 13)."""

from collections.abc import Iterator

import numpy as np

from baseline.rules.adjustment import Needed, adjusted
from baseline.rules.explanation import (
    Lack,
    Method,
    Neighbour,
    NeighbourFate,
    Part,
    Pending,
    Reason,
)
from baseline.rules.inputs import Records
from flex.assets.rules import Site
from flex.calendar.rules import day_of
from flex.metering.series import MISSING
from flex.numbers import Integers, divide_each


def neighbours_part(
    site: Site, *, needed: Needed, measured_before_w: Integers, records: Records, count: int
) -> Part | Pending:
    seen: list[Neighbour] = []
    scaled: list[Integers] = []
    for neighbour, plant, readings in nearest_first(site, needed, records):
        seen.append(neighbour)
        if neighbour.fate is NeighbourFate.USED:
            scaled.append(scaled_injection(readings, of=plant, to=site))
        if len(scaled) == count:
            reference = -divide_each(np.sum(scaled, axis=0), count)
            reference_w, adjustment = adjusted(
                reference.tolist(), measured_before_w=measured_before_w.tolist()
            )
            cpes = (site.cpe,)
            return Part(Method.NEIGHBOURS, cpes, reference_w, adjustment, neighbours=tuple(seen))
    return Pending(Reason.FEW_NEIGHBOURS, (Lack(site.cpe, found=len(scaled), needed=count),))


def scaled_injection(readings: Integers, *, of: Site, to: Site) -> Integers:
    """Return what a plant would have injected with another's installed power."""
    return divide_each(np.maximum(-readings, 0) * to.installed_w, of.installed_w)


def nearest_first(
    site: Site, needed: Needed, records: Records
) -> Iterator[tuple[Neighbour, Site, Integers]]:
    """Yield each plant around an asset: whether it can serve, and its needed readings."""
    day = day_of(needed.activation.start)
    for batch in records.neighbours.around(site):
        rows = records.meters.net_w([plant.cpe for _, plant in batch], needed.quarters)
        for (distance, plant), readings in zip(batch, rows, strict=True):
            if records.neighbours.is_under_contract(plant.cpe, day):
                fate = NeighbourFate.UNDER_CONTRACT
            elif readings.min() == MISSING:
                fate = NeighbourFate.MISSING_READINGS
            else:
                fate = NeighbourFate.USED
            yield Neighbour(plant.cpe, distance, fate), plant, readings
