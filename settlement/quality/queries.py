"""Replays the baseline of a unit, a bid, or the assets that a provider thinks of bidding."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from functools import partial

import numpy as np

from baseline.rules.explanation import Method
from baseline.rules.inputs import Records
from baseline.rules.pool import NeighbourPool
from baseline.rules.replay import Replay, Trial, replay
from baseline.rules.unit import method_of
from flex.access.roles import Viewer, access_of
from flex.assets.models import Asset
from flex.assets.rights import Sight
from flex.assets.rules import Direction, Site
from flex.batches import batches
from flex.calendar.queries import calendar
from flex.calendar.rules import ONE_DAY, Days
from flex.metering.models import MeterDay
from flex.metering.series import MISSING
from flex.metering.stored import StoredMeters
from flex.numbers import Integers
from flex.parameters.queries import parameters
from flex.parameters.rules import SettlementParameters
from flex.programmes.queries import programmes_on
from settlement.payments.loading import events_on, neighbour_pool
from settlement.quality import rules
from settlement.quality.rules import Quality
from tenders.contracts.rules import Product, Window

_DAYS_BACK = 366


@dataclass(frozen=True)
class Subject:
    assets: Sequence[Asset]
    product: Product
    direction: Direction
    windows: Sequence[Window]
    power_w: int
    utilisation_price: Decimal | None = None


@dataclass(frozen=True)
class Finding:
    replay: Replay
    quality: Quality | None
    parameters: SettlementParameters
    left_out: Sequence[Asset]
    """They have no readings that the reader may see."""
    out_of_season: bool
    """The windows' own months had too few days, so the same hours of any month were used."""
    storage: Sequence[Trial]


class _SeenMeters(StoredMeters):
    """A provider's own meters, blank on the days outside its right to them."""

    def __init__(self, sight: Sight, cpes: Sequence[str]) -> None:
        super().__init__()
        self._held = {} if sight.held is None else {cpe: sight.held.get(cpe, []) for cpe in cpes}

    def net_w(self, cpes: Sequence[str], quarters: Integers) -> Integers:
        readings = super().net_w(cpes, quarters)
        for row, cpe in zip(readings, cpes, strict=True):
            if cpe in self._held:
                seen = np.zeros(quarters.shape, dtype=np.bool_)
                for span in (days.period for days in self._held[cpe]):
                    seen |= (span.start <= quarters) & (quarters < span.end)
                row[~seen] = MISSING
        return readings


def assess(subject: Subject, *, user: Viewer, today: date) -> Finding:
    """Take the subject's assets from a query that is `visible_to(user)`."""
    days = Days(today - _DAYS_BACK * ONE_DAY, today - ONE_DAY)
    cpes = [asset.cpe for asset in subject.assets if asset.cpe]
    provider_id = access_of(user).provider_id
    sight = Sight.of_provider(provider_id, cpes) if provider_id else Sight()
    metered = _metered(cpes, sight, days)
    sites = [asset.as_site() for asset in subject.assets if asset.cpe in metered]
    records, values = _records(sites, sight, days), parameters().settlement_on(today)

    def replayed(some: Sequence[Site], windows: Sequence[Window]) -> Replay:
        activations = rules.imaginary_activations(
            windows=windows if some else (),
            product=subject.product,
            days=days,
            calendar=records.calendar,
            parameters=values,
        )
        return replay(some, activations, records, most=rules.MOST_TRIALS)

    windows, found = subject.windows, replayed(sites, subject.windows)
    if len(found.trials) < rules.LEAST_TRIALS:
        wider = replayed(sites, rules.in_any_month(windows))
        if len(wider.trials) > len(found.trials):
            windows, found = rules.in_any_month(windows), wider
    judge = partial(
        rules.judge, power_w=subject.power_w, direction=subject.direction, parameters=values
    )
    storage = [site for site in sites if method_of(site) is Method.ZERO]
    return Finding(
        replay=found,
        quality=judge(found.trials) if found.trials else None,
        parameters=values,
        left_out=[asset for asset in subject.assets if asset.cpe not in metered],
        out_of_season=windows is not subject.windows,
        storage=replayed(storage, windows).trials,
    )


def _metered(cpes: Sequence[str], sight: Sight, days: Days) -> set[str]:
    """Return the CPEs that the reader holds on some of these days, and that have readings."""
    held = [c for c in cpes if sight.held is None or any(map(days.overlaps, sight.held.get(c, ())))]
    stored = MeterDay.objects.filter(day__range=(days.first, days.last))
    return {
        cpe
        for some in batches(held)
        for cpe in stored.filter(meter__cpe__in=some)
        .values_list("meter__cpe", flat=True)
        .distinct()
    }


def _records(sites: Sequence[Site], sight: Sight, days: Days) -> Records:
    cpes = [site.cpe for site in sites]
    methods = {site.cpe: method_of(site) for site in sites}
    return Records(
        calendar=calendar(),
        meters=_SeenMeters(sight, cpes),
        events=events_on(cpes),
        programmes=programmes_on([cpe for cpe in cpes if methods[cpe] is Method.PROGRAMME], days),
        neighbours=neighbour_pool() if Method.NEIGHBOURS in methods.values() else NeighbourPool(),
    )
