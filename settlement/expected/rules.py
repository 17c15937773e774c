"""What can be known of a baseline in advance, by the rules that will settle it."""

from collections.abc import Sequence
from dataclasses import dataclass
from enum import StrEnum

import numpy as np

from baseline.rules.adjustment import Needed
from baseline.rules.explanation import DayFate, Method, Part, Pending
from baseline.rules.history import history_parts
from baseline.rules.inputs import Activation, Records
from baseline.rules.unit import adjustment_quarters, is_adjusted, method_of, unit_baseline
from flex.assets.rules import Direction, Site
from flex.batches import grouped
from flex.metering.series import MISSING
from flex.numbers import divide
from flex.parameters.rules import SettlementParameters
from settlement.payments.rules.market import Market, Unit
from settlement.payments.rules.utilisation import activation_of
from tenders.dispatch.rules import Call


class Caveat(StrEnum):
    NO_ADJUSTMENT_YET = "no_adjustment_yet"
    DAYS_LACK_READINGS = "days_lack_readings"
    NEIGHBOURS = "neighbours"
    MISSING_PROGRAMME = "missing_programme"
    SHORT_HISTORY = "short_history"


@dataclass(frozen=True)
class Share:
    """The assets that take one method."""

    method: Method
    assets: int
    values_w: tuple[int, ...] | None
    """Their baseline in each quarter-hour, or None if it cannot be known yet."""
    adjustment_w: int | None = None
    caveats: tuple[Caveat, ...] = ()


@dataclass(frozen=True)
class ExpectedQuarter:
    """Powers are net import. Those that need the baseline are None while it is unknown."""

    quarter: int
    instructed_w: int
    least_move_w: int
    most_move_w: int
    baseline_w: int | None = None
    aim_w: int | None = None
    lowest_w: int | None = None
    highest_w: int | None = None


@dataclass(frozen=True)
class Expected:
    """Always provisional. It holds nothing that comes from another party's plant."""

    shares: tuple[Share, ...]
    quarter_hours: tuple[ExpectedQuarter, ...]
    adjustment_quarters: tuple[int, ...]

    @property
    def is_known(self) -> bool:
        return self.quarter_hours[0].baseline_w is not None

    @property
    def caveats(self) -> list[Caveat]:
        return [caveat for share in self.shares for caveat in share.caveats]


def expect(call: Call, *, unit: Unit, market: Market) -> Expected:
    activation, sites = activation_of(call, unit=unit, market=market), unit.sites_in(call)
    records, values = market.records, activation.parameters
    by_method = grouped((method_of(site), site) for site in sites)
    before: tuple[int, ...] = ()
    if any(is_adjusted(method, activation) for method in by_method):
        before = adjustment_quarters(sites, activation, records)
    shares = tuple(
        _share(method, by_method[method], activation, before, records)
        for method in Method
        if method in by_method
    )
    known = [share.values_w for share in shares if share.values_w is not None]
    baselines: list[int | None] = [None] * len(call.period)
    if known and len(known) == len(shares):
        baselines = [sum(column) for column in zip(*known, strict=True)]
    rows = tuple(
        _quarter(quarter, call.power_at(quarter), baseline_w, unit.direction, values)
        for quarter, baseline_w in zip(call.period, baselines, strict=True)
    )
    return Expected(shares, rows, before)


def _share(
    method: Method,
    sites: Sequence[Site],
    activation: Activation,
    before: tuple[int, ...],
    records: Records,
) -> Share:
    if method is Method.NEIGHBOURS:
        return Share(method, len(sites), None, caveats=(Caveat.NEIGHBOURS,))
    if method is Method.HISTORY:
        return _history(sites, activation, before if activation.adjusts_history else (), records)
    baseline = unit_baseline(sites, activation, records)
    if isinstance(baseline, Pending):
        return Share(method, len(sites), None, caveats=(Caveat.MISSING_PROGRAMME,))
    return Share(method, len(sites), tuple(baseline.values_w))


def _history(
    sites: Sequence[Site], activation: Activation, before: tuple[int, ...], records: Records
) -> Share:
    """VR does not depend on the day's own readings, so it stands when FA cannot be added."""
    cpes = tuple(sorted(site.cpe for site in sites))
    readings = records.meters.net_w(cpes, np.array(before, dtype=np.int64)) if before else None
    measured = np.zeros((len(cpes), 0), np.int64) if readings is None else readings
    parts = history_parts(
        cpes,
        needed=Needed(before, activation.period),
        measured_before_w=dict(zip(cpes, measured, strict=True)),
        records=records,
        parameters=activation.parameters,
    )
    if isinstance(parts, Pending):
        return Share(Method.HISTORY, len(sites), None, caveats=(Caveat.SHORT_HISTORY,))
    waits = bool((measured == MISSING).any())
    adjustment_w = sum(part.adjustment_w for part in parts) if before and not waits else None
    columns = zip(*(part.reference_w for part in parts), strict=True)
    raised = {Caveat.NO_ADJUSTMENT_YET: waits, Caveat.DAYS_LACK_READINGS: _has_gaps(parts)}
    return Share(
        Method.HISTORY,
        len(sites),
        tuple(sum(column) + (adjustment_w or 0) for column in columns),
        adjustment_w,
        tuple(caveat for caveat, applies in raised.items() if applies),
    )


def _has_gaps(parts: Sequence[Part]) -> bool:
    return any(day.fate is DayFate.MISSING_READINGS for part in parts for day in part.days)


def _quarter(
    quarter: int,
    instructed_w: int,
    baseline_w: int | None,
    direction: Direction,
    parameters: SettlementParameters,
) -> ExpectedQuarter:
    """The band's edges are rounded inwards to whole watt-hours, so both are valued in full."""
    target_wh = divide(instructed_w, 4)
    least_w = 4 * -(-parameters.lower_band_percent * target_wh // 100)
    most_w = 4 * (parameters.upper_band_percent * target_wh // 100)
    if baseline_w is None:
        return ExpectedQuarter(quarter, instructed_w, least_w, most_w)
    lowest_w, highest_w = sorted(baseline_w - direction.sign * w for w in (least_w, most_w))
    aim_w = baseline_w - direction.sign * instructed_w
    return ExpectedQuarter(
        quarter, instructed_w, least_w, most_w, baseline_w, aim_w, lowest_w, highest_w
    )
