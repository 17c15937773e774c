"""A unit's baseline: each asset's method, and the sum of the parts."""

from collections.abc import Iterable, Sequence

import numpy as np

from baseline.rules.adjustment import Needed
from baseline.rules.explanation import Baseline, Lack, Method, Part, Pending, Reason
from baseline.rules.history import history_parts
from baseline.rules.inputs import Activation, Records
from baseline.rules.neighbours import neighbours_part
from baseline.rules.programme import programme_part
from flex.assets.rules import PRODUCERS, WEATHER_DRIVEN, Site, Technology
from flex.metering.series import MISSING
from flex.numbers import Integers
from flex.programmes.rules import Programme


def method_of(site: Site) -> Method:
    if site.technology is Technology.STORAGE:
        return Method.ZERO
    if site.wholesale_programme and site.technology in PRODUCERS:
        return Method.PROGRAMME
    if site.technology in WEATHER_DRIVEN:
        return Method.NEIGHBOURS
    return Method.HISTORY


def is_adjusted(method: Method, activation: Activation) -> bool:
    return method is Method.NEIGHBOURS or (method is Method.HISTORY and activation.adjusts_history)


def unit_baseline(
    sites: Sequence[Site], activation: Activation, records: Records
) -> Baseline | Pending:
    """Return the baseline of these assets. It reads none of their power after the start."""
    by_method: dict[Method, list[Site]] = {}
    for site in sorted(sites, key=lambda one: one.cpe):
        by_method.setdefault(method_of(site), []).append(site)
    to_adjust = [s.cpe for m in by_method if is_adjusted(m, activation) for s in by_method[m]]
    before = adjustment_quarters(sites, activation, records) if to_adjust else ()
    readings = records.meters.net_w(to_adjust, np.array(before, dtype=np.int64))
    if pending := missing_readings(to_adjust, before, readings):
        return pending
    measured = dict(zip(to_adjust, readings, strict=True))
    outcomes = [
        outcome
        for method in Method
        if method in by_method
        for outcome in _parts(method, by_method[method], activation, before, measured, records)
    ]
    if pending := first_reason(one for one in outcomes if isinstance(one, Pending)):
        return pending
    parts = tuple(one for one in outcomes if isinstance(one, Part))
    return Baseline(parts, before, per_asset=sum(p.method is Method.HISTORY for p in parts) > 1)


def missing_readings(
    cpes: Sequence[str], quarters: Iterable[int], readings: Integers
) -> Pending | None:
    if not readings.size or readings.min() != MISSING:
        return None
    columns = np.array(list(quarters))
    gaps = {cpe: columns[row == MISSING].tolist() for cpe, row in zip(cpes, readings, strict=True)}
    lacks = tuple(Lack(cpe, tuple(gaps[cpe])) for cpe in sorted(gaps) if gaps[cpe])
    return Pending(Reason.MISSING_READINGS, lacks)


def first_reason(pendings: Iterable[Pending]) -> Pending | None:
    """Return the reason that comes first, with everything that is lacking for that reason."""
    lacks: dict[Reason, list[Lack]] = {}
    for pending in pendings:
        lacks.setdefault(pending.reason, []).extend(pending.lacks)
    return next((Pending(r, tuple(lacks[r])) for r in Reason if r in lacks), None)


def adjustment_quarters(
    sites: Sequence[Site], activation: Activation, records: Records
) -> tuple[int, ...]:
    return records.events.free_before(
        activation.period.start,
        cpes=[site.cpe for site in sites],
        count=activation.parameters.adjustment_quarter_hours,
    )


def _parts(
    method: Method,
    sites: list[Site],
    activation: Activation,
    before: tuple[int, ...],
    measured: dict[str, Integers],
    records: Records,
) -> Sequence[Part | Pending]:
    period, parameters = activation.period, activation.parameters
    cpes = tuple(site.cpe for site in sites)
    if method is Method.ZERO:
        return [Part(method, cpes, (0,) * len(period))]
    if method is Method.PROGRAMME:
        programmes = {cpe: records.programmes.get(cpe) or Programme() for cpe in cpes}
        return [
            programme_part(cpe, programme, period=period, issued_at=activation.issued_at)
            for cpe, programme in programmes.items()
        ]
    if method is Method.NEIGHBOURS:
        return [
            neighbours_part(
                site,
                needed=Needed(before, period),
                measured_before_w=measured[site.cpe],
                records=records,
                count=parameters.neighbours,
            )
            for site in sites
        ]
    if not activation.adjusts_history:
        before, measured = (), dict.fromkeys(cpes, np.zeros(0, dtype=np.int64))
    parts = history_parts(
        cpes,
        needed=Needed(before, period),
        measured_before_w=measured,
        records=records,
        parameters=parameters,
    )
    return [parts] if isinstance(parts, Pending) else parts
