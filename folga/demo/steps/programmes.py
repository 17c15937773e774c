"""The cogeneration plant's daily programmes, up to tomorrow's. One of them is untrue."""

from datetime import date, timedelta

import numpy as np

from flex.access.roles import SYSTEM
from flex.calendar.rules import ONE_DAY, Days, Period, midnight
from flex.programmes.operations import store_programme
from flex.programmes.rules import Source, Version
from folga.demo.context import Demo
from folga.demo.market import COGENERATION
from folga.demo.simulation import profiles
from folga.demo.simulation.timeline import Floats, Timeline, at

_PLANT = COGENERATION.plants[0]
_UNDERSTATED_W = 300_000
_DELAYS = {Source.REFERENCE: timedelta(), Source.PROVIDER: timedelta(minutes=25)}
"""How long after the market's result each version arrives."""


def build(demo: Demo) -> None:
    timeline = Timeline(Days(demo.contracts[COGENERATION.code].first_day, demo.today + ONE_DAY))
    sold_w = -1000 * _PLANT.installed_kw * profiles.COGENERATION.planned(timeline)
    declared_w = sold_w.copy()
    declared_w[timeline.places(demo.stories["discrepancy"].period)] -= _UNDERSTATED_W
    for day in timeline.days:
        places = timeline.places(Period.of_day(day))
        _store(demo, day, Source.REFERENCE, sold_w[places])
        _store(demo, day, Source.PROVIDER, declared_w[places])


def _store(demo: Demo, day: date, source: Source, injection_w: Floats) -> None:
    published_at = min(at(day - ONE_DAY, 12), demo.now - timedelta(minutes=30))
    version = Version(
        source=source,
        received_at=published_at + _DELAYS[source],
        start=midnight(day),
        resolution_minutes=15,
        injection_w=tuple(np.rint(injection_w).astype(int).tolist()),
    )
    store_programme(asset=demo.assets[_PLANT.name], version=version, by=SYSTEM)
