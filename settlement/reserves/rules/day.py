"""All that a market day is settled from. Energy is net injection, so consumption is negative."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property

from flex.assets.rules import Direction
from flex.batches import grouped
from flex.calendar.rules import Period
from flex.parameters.rules import ReserveParameters
from settlement.reserves.rules.brr import Band
from settlement.reserves.rules.items import Charge, Slot
from settlement.reserves.rules.reported import MILLION, Reported
from tenders.reserves.rules.tertiary import Block

Series = Mapping[int, int]
"""By quarter-hour, leaving out those that have no value."""


def total(series: Series, span: Period) -> int | None:
    """Return the sum over a span, or None unless each of its quarter-hours has a value."""
    try:
        return sum(series[quarter] for quarter in span)
    except KeyError:
        return None


@dataclass(frozen=True)
class Reports:
    """The transmission operator's values for one unit, or for the system."""

    series: Mapping[Reported, Series] = field(default_factory=dict)

    def of(self, kind: Reported) -> Series:
        return self.series.get(kind, {})

    def total(self, kind: Reported, span: Period) -> int | None:
        return total(self.of(kind), span)

    def events(self, kind: Reported, span: Period) -> int:
        """Return the sum of a kind that is reported only when it happens."""
        series = self.series.get(kind)
        return sum(series.get(quarter, 0) for quarter in span) if series else 0

    def fraction(self, kind: Reported, span: Period) -> Fraction | None:
        millionths = self.total(kind, span)
        return None if millionths is None else Fraction(millionths, MILLION * len(span))


@dataclass(frozen=True)
class HeldBand:
    """One hour of one qualified contract of regulation reserve band."""

    contract: int
    band: Band
    suspended: bool = False


@dataclass(frozen=True)
class BandHour:
    span: Period
    contracts: Sequence[HeldBand]
    offered_tenths: int | None
    """None if no market day was opened, so that no offer could be made."""
    failed_test: bool = False

    @property
    def wh(self) -> int:
        return sum(one.band.wh for one in self.contracts)


@dataclass(frozen=True)
class SecondaryBand:
    span: Period
    up_tenths: int
    down_tenths: int
    price_cents: int
    cents: int
    part: str = ""
    exceptional: bool = False
    redispatch_wh: int = 0


@dataclass(frozen=True)
class Activation:
    """An award of tertiary reserve, or its release."""

    start: int
    part: str
    wh: int
    price_cents: int
    cents: int
    automatic: bool = False


@dataclass(frozen=True)
class Unit:
    code: str
    consumes: bool = False
    is_generic: bool = False
    in_pool: bool = False
    area: str = ""
    phf_w: Series = field(default_factory=dict)
    phof_w: Series = field(default_factory=dict)
    """Only where one is on record."""
    metered_w: Series = field(default_factory=dict)
    estimated: Sequence[int] = ()
    """The quarter-hours whose reading is an estimate."""
    reports: Reports = field(default_factory=Reports)
    band_hours: Sequence[BandHour] = ()
    secondary: Sequence[SecondaryBand] = ()
    activations: Sequence[Activation] = ()

    @cached_property
    def secondary_at(self) -> Mapping[int, Sequence[SecondaryBand]]:
        """By each quarter-hour in which it holds some."""
        return dict(grouped((quarter, one) for one in self.secondary for quarter in one.span))


@dataclass(frozen=True)
class RelayMonth:
    """A band holder's month, judged in its last period."""

    unit: str
    failed: bool | None
    """None until it is known."""
    payment_cents: int = 0


@dataclass(frozen=True)
class CommunicationsYear:
    unit: str
    availability: Fraction | None
    declared_tenths: int


@dataclass(frozen=True)
class Day:
    slots: Sequence[Slot]
    values: ReserveParameters
    units: Sequence[Unit]
    system: Reports = field(default_factory=Reports)
    band_prices: Mapping[int, Fraction] = field(default_factory=dict)
    """Of secondary band, by quarter-hour: the day's own or, for a breach, the week's mean."""
    curves: Mapping[tuple[int, Direction], Sequence[Block]] = field(default_factory=dict)
    """The usable tertiary blocks, by a period's first quarter-hour."""
    relays: Sequence[RelayMonth] = ()
    communications: Sequence[CommunicationsYear] = ()
    others: Sequence[Charge] = ()
    """Amounts that are valued elsewhere, such as those of technical restrictions."""
