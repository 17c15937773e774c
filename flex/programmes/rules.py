"""Which version of a market programme counts, and when two disagree (VR 7-10)."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import datetime
from enum import StrEnum

from flex.calendar.rules import Period
from flex.numbers import divide

RESOLUTIONS = (15, 60)
MOST_VALUES = 3000
"""In one version: a month of quarter-hours."""


class Source(StrEnum):
    PROVIDER = "provider"
    REFERENCE = "reference"


@dataclass(frozen=True)
class Version:
    source: Source
    received_at: datetime
    start: int
    resolution_minutes: int
    injection_w: tuple[int, ...]

    @property
    def hourly(self) -> bool:
        return self.resolution_minutes == 60

    @property
    def period(self) -> Period:
        return Period(self.start, self.start + len(self.injection_w) * (4 if self.hourly else 1))

    def at(self, quarter: int) -> int:
        return self.injection_w[(quarter - self.start) // (4 if self.hourly else 1)]


@dataclass(frozen=True)
class Series:
    """Injection over an unbroken stretch of time, before it has a source and a date."""

    key: str
    """Whose it is, as its sender says: a CPE, a market unit's code, or nothing."""
    start: int
    resolution_minutes: int
    injection_w: tuple[int, ...]

    @property
    def period(self) -> Period:
        return Period(
            self.start, self.start + len(self.injection_w) * self.resolution_minutes // 15
        )

    @property
    def energy_wh(self) -> int:
        return divide(sum(self.injection_w) * self.resolution_minutes, 60)

    def as_version(self, source: Source, received_at: datetime) -> Version:
        return Version(source, received_at, self.start, self.resolution_minutes, self.injection_w)


class Programme:
    """All the versions for one asset, given in the order in which they were stored."""

    def __init__(self, versions: Iterable[Version] = ()) -> None:
        self._covering: dict[tuple[Source, int], list[Version]] = defaultdict(list)
        for version in sorted(versions, key=lambda one: one.received_at):
            for quarter in version.period:
                self._covering[version.source, quarter].append(version)

    def declared(self, quarter: int, moment: datetime) -> Version | None:
        """Return the provider's last version before a moment."""
        return _last_before(self._covering.get((Source.PROVIDER, quarter), []), moment)

    def reference(self, quarter: int, moment: datetime) -> Version | None:
        """Return the last reference before a moment, or else the earliest."""
        versions = self._covering.get((Source.REFERENCE, quarter))
        if not versions:
            return None
        earliest = [one for one in versions if one.received_at == versions[0].received_at]
        return _last_before(versions, moment) or earliest[-1]


def _last_before(versions: list[Version], moment: datetime) -> Version | None:
    return next((one for one in reversed(versions) if one.received_at < moment), None)


def compared_quarters(first: Version, second: Version, quarter: int) -> Period:
    """Return the quarter-hour or, if either version is hourly, what both cover of its hour."""
    if not (first.hourly or second.hourly):
        return Period(quarter, quarter + 1)
    hour = quarter - quarter % 4
    return Period(
        max(hour, first.start, second.start), min(hour + 4, first.period.end, second.period.end)
    )


def differ(first: Version, second: Version, *, quarter: int, tolerance_w: int) -> bool:
    quarters = compared_quarters(first, second, quarter)
    return abs(sum(first.at(q) - second.at(q) for q in quarters)) > tolerance_w * len(quarters)
