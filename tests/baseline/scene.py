"""A small synthetic market that a test fills in by hand. Times are Lisbon's unless they say not."""

from collections import defaultdict
from datetime import UTC, date, datetime

import numpy as np

from baseline.rules.inputs import Activation, Events, Records
from baseline.rules.pool import NeighbourPool
from baseline.rules.unit import unit_baseline
from flex.assets.rules import Site, Technology
from flex.calendar.rules import LISBON, Calendar, Days, Period, quarter_at
from flex.metering.series import MISSING, Series, SeriesMeters
from flex.parameters.rules import SettlementParameters
from flex.programmes.rules import Programme, Source, Version

START = "2026-03-16 18:00"
"""A Monday. The ten working days before it, most recent first, are these:"""
WORKING_DAYS = [f"2026-03-{day:02}" for day in (13, 12, 11, 10, 9, 6, 5, 4, 3, 2)]

LOAD = Site("load", Technology.LOAD, 600_000)
OTHER_LOAD = Site("other load", Technology.EV_CHARGING, 600_000)
BATTERY = Site("battery", Technology.STORAGE, 600_000)
CHP = Site("chp", Technology.CHP, 600_000, wholesale_programme=True)
SOLAR = Site("solar", Technology.SOLAR, 500_000, (39.0, -8.0))


def moment(text):
    parsed = datetime.fromisoformat(text)
    return parsed.replace(tzinfo=parsed.tzinfo or LISBON).astimezone(UTC)


def at(text):
    return quarter_at(moment(text))


def period(start, count):
    return Period(at(start), at(start) + count)


def days(first, last):
    return Days(date.fromisoformat(first), date.fromisoformat(last))


class Scene:
    def __init__(self):
        self.readings = defaultdict(dict)
        self.versions = defaultdict(list)
        self.events, self.plants, self.contracts = [], [], {}
        self.calendar = Calendar()

    def read(self, site, start, watts, *, var=None, estimated=False):
        for quarter, (place, power) in enumerate(enumerate(watts), at(start)):
            reactive = MISSING if var is None or var[place] is None else var[place]
            self.readings[site.cpe][quarter] = (power, reactive, estimated)

    def flat(self, site, watts, first="2026-02-23", last="2026-03-17"):
        self.read(site, first, [watts] * len(days(first, last).period))

    def forget(self, site, start, count=1):
        for quarter in period(start, count):
            del self.readings[site.cpe][quarter]

    def instruct(self, site, start, count=4):
        self.events.append(([site.cpe], [period(start, count)]))

    def programme(self, source, dated, watts, *, start=START, minutes=15):
        version = Version(Source(source), moment(dated), at(start), minutes, tuple(watts))
        self.versions[CHP.cpe].append(version)

    def neighbours(self, count, watts, *, installed_w=500_000, technology=Technology.SOLAR):
        """Add plants due north of SOLAR, each 0.01° (1,112 m) beyond the last."""
        for _ in range(count):
            number = len(self.plants) + 1
            self.plant(f"N{number:02}", (39 + number / 100, -8.0), watts, installed_w, technology)

    def plant(self, cpe, coordinates, watts, installed_w=500_000, technology=Technology.SOLAR):
        self.plants.append(Site(cpe, technology, installed_w, coordinates))
        self.flat(self.plants[-1], watts, first="2026-03-16")

    def records(self, *more_events):
        series = []
        for cpe, readings in self.readings.items():
            rows = np.array([(q, *readings[q]) for q in sorted(readings)], dtype=np.int64)
            quarters, net, var, estimated = rows.T
            series.append(
                Series(cpe, quarters, net.astype(np.int32), var.astype(np.int32), estimated == 1)
            )
        return Records(
            self.calendar,
            SeriesMeters(series),
            Events([*self.events, *more_events]),
            {cpe: Programme(versions) for cpe, versions in self.versions.items()},
            NeighbourPool(self.plants, self.contracts),
        )

    def baseline(self, *sites, start=START, count=1, dynamic=False, **parameters):
        """Return the baseline for an instruction that was issued on 16 March 2026 at 17:00."""
        activation = Activation(
            period(start, count),
            moment("2026-03-16 17:00"),
            not dynamic,
            SettlementParameters(**parameters),
        )
        own = ([site.cpe for site in sites], [activation.period])
        return unit_baseline(sites, activation, self.records(own))
