"""The quarter-hours to simulate, and repeatable noise over them."""

from datetime import date, datetime
from zlib import crc32

import numpy as np
from numpy.typing import NDArray

from flex.calendar.rules import Calendar, Days, Period, local_time, quarters_at_clock, start_of

Floats = NDArray[np.float64]


def chance(name: str) -> np.random.Generator:
    """Return a generator seeded by a name, so that a new series disturbs no other."""
    return np.random.default_rng(crc32(name.encode()))


def at(day: date, hour: float) -> datetime:
    """Return the instant of a Lisbon clock time, which must exist on that day."""
    return start_of(quarters_at_clock(day, round(60 * hour))[0])


class Timeline:
    """Arrays with an item for each quarter-hour of some days."""

    def __init__(self, days: Days) -> None:
        self.days = days
        self.quarters = np.arange(days.period.start, days.period.end)
        clock = [local_time(quarter) for quarter in days.period]
        working = {day for day in days if Calendar().is_working(day)}
        self.hour = np.array([minute / 60 for _, minute in clock])
        self.day_of_year = np.array([day.timetuple().tm_yday for day, _ in clock])
        self.working = np.array([day in working for day, _ in clock])

    def places(self, period: Period) -> slice:
        """Return where a period lies in the arrays. What is outside them is left out."""
        first = self.days.period.start
        return slice(max(period.start - first, 0), max(period.end - first, 0))

    def summer(self) -> Floats:
        """Return the season, from −1 in late January to 1 in late July."""
        return np.cos(2 * np.pi * (self.day_of_year - 205) / 365)

    def noise(self, name: str, *, hours: float) -> Floats:
        """Return noise of unit variance whose autocorrelation falls to 1/e in so many hours."""
        memory = np.exp(-np.arange(round(20 * hours) + 1) / (4 * hours))
        shocks = chance(name).standard_normal(len(self.quarters) + len(memory) - 1)
        return np.convolve(shocks, memory / np.linalg.norm(memory), mode="valid")
