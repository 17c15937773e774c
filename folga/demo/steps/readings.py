"""Meters every asset up to yesterday, with a gap and some estimates."""

import numpy as np

from flex.access.roles import SYSTEM
from flex.assets.rules import Technology
from flex.calendar.rules import Period
from flex.metering.operations import store_readings
from flex.metering.series import MISSING, Series
from folga.demo.context import Demo
from folga.demo.market import COLD_STORE, FACTORY, PORTFOLIO
from folga.demo.simulation.timeline import chance

_LEAST_WITH_REACTIVE_W = 250_000


def build(demo: Demo) -> None:
    series = {name: true_series(demo, name) for name in demo.assets}
    cold_store, factory, silent = (unit.plants[0].name for unit in (COLD_STORE, FACTORY, PORTFOLIO))
    _estimate_flat(demo, series[cold_store], demo.stories["estimated"].period)
    _estimate_as_usual(demo, series[factory], factory, demo.stories["corrected"].period)
    series[silent] = _with_gap(series[silent], demo.stories["meter gap"].period)
    store_readings(series=list(series.values()), source="Synthetic readings", by=SYSTEM)


def true_series(demo: Demo, name: str) -> Series:
    """Return what a faultless meter would read. The larger consumers record reactive power."""
    asset, net_w, quarters = demo.assets[name], demo.net_w[name], demo.timeline.quarters
    reactive_var = np.full(len(quarters), float(MISSING))
    if asset.technology == Technology.LOAD and asset.installed_w >= _LEAST_WITH_REACTIVE_W:
        tangent = chance(f"{name} power factor").uniform(0.2, 0.3)
        wander = 1 + 0.03 * demo.timeline.noise(f"{name} reactive", hours=2)
        reactive_var = tangent * net_w * wander
    return Series(
        cpe=asset.cpe,
        quarters=quarters,
        net_w=np.rint(net_w).astype(np.int32),
        reactive_var=np.rint(reactive_var).astype(np.int32),
        estimated=np.zeros(len(quarters), dtype=bool),
    )


def _estimate_flat(demo: Demo, series: Series, activation: Period) -> None:
    """Spread the last hour's energy evenly, as when only the meter's total is known."""
    places = demo.timeline.places(Period(activation.end - 4, activation.end))
    series.net_w[places] = round(series.net_w[places].mean())
    series.estimated[places] = True


def _estimate_as_usual(demo: Demo, series: Series, name: str, activation: Period) -> None:
    """Put an ordinary day's load in the last hour, which hides the response until corrected."""
    places = demo.timeline.places(Period(activation.end - 4, activation.end))
    series.net_w[places] = np.rint(demo.undisturbed_w[name][places])
    series.estimated[places] = True


def _with_gap(series: Series, activation: Period) -> Series:
    kept = (series.quarters < activation.start + 2) | (series.quarters >= activation.end + 12)
    return Series(
        cpe=series.cpe,
        quarters=series.quarters[kept],
        net_w=series.net_w[kept],
        reactive_var=series.reactive_var[kept],
        estimated=series.estimated[kept],
    )
