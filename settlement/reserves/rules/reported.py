"""The kinds of value that only the transmission operator knows."""

from dataclasses import dataclass
from enum import StrEnum

MILLION = 1_000_000


class Reported(StrEnum):
    METERED = "metered_energy"
    ESTIMATED = "reading_estimated"
    LOSS_FACTOR = "loss_factor"
    JUSTIFIED = "justified_fraction"
    SIGNAL = "control_signal"
    BREACH = "breach_share"
    MAX_POWER = "max_power"
    MIN_POWER = "min_power"
    BASE_POWER = "base_power"
    SIGNAL_IGNORED = "signal_ignored"
    UPTIME = "communications_uptime"
    RELAY_ENERGY = "relay_energy"
    RELAY_FAILED = "relay_failed"
    TEST_ENERGY = "test_energy"
    TEST_AMOUNT = "test_amount"
    COMMISSIONING_ENERGY = "commissioning_energy"
    COMMISSIONING_AMOUNT = "commissioning_amount"
    DISPATCH_PENALTY = "dispatch_penalty"
    OPEN_DAY_AHEAD = "open_day_ahead"
    OPEN_INTRADAY = "open_intraday"
    COMMISSIONING_OVERCOST = "commissioning_overcost"
    EXCEPTIONAL_OVERCOST = "exceptional_overcost"


@dataclass(frozen=True)
class Measure:
    symbol: str
    places: int
    """A value is stored as a whole number of its last decimal place."""
    least: int
    most: int
    adds_up: bool = False
    """An hour's value is the sum of its quarter-hours', and not the value of each."""


_ENERGY = Measure("MWh", 6, -100_000, 100_000, adds_up=True)
_EUROS = Measure("€", 2, -100_000_000, 100_000_000, adds_up=True)
_POWER = Measure("MW", 6, -100_000, 100_000)
_FRACTION = Measure("0–1", 6, 0, 1)
_FLAG = Measure("0/1", 0, 0, 1)

MEASURES = {
    Reported.METERED: _ENERGY,
    Reported.ESTIMATED: _FLAG,
    Reported.LOSS_FACTOR: _FRACTION,
    Reported.JUSTIFIED: _FRACTION,
    Reported.SIGNAL: _ENERGY,
    Reported.BREACH: _FRACTION,
    Reported.MAX_POWER: _POWER,
    Reported.MIN_POWER: _POWER,
    Reported.BASE_POWER: _POWER,
    Reported.SIGNAL_IGNORED: _FLAG,
    Reported.UPTIME: _FRACTION,
    Reported.RELAY_ENERGY: Measure("MWh", 6, 0, _ENERGY.most, adds_up=True),
    Reported.RELAY_FAILED: _FLAG,
    Reported.TEST_ENERGY: _ENERGY,
    Reported.TEST_AMOUNT: _EUROS,
    Reported.COMMISSIONING_ENERGY: _ENERGY,
    Reported.COMMISSIONING_AMOUNT: _EUROS,
    Reported.DISPATCH_PENALTY: Measure("€", 2, 0, _EUROS.most, adds_up=True),
    Reported.OPEN_DAY_AHEAD: _ENERGY,
    Reported.OPEN_INTRADAY: _ENERGY,
    Reported.COMMISSIONING_OVERCOST: _EUROS,
    Reported.EXCEPTIONAL_OVERCOST: _EUROS,
}
OF_THE_SYSTEM = frozenset({Reported.COMMISSIONING_OVERCOST, Reported.EXCEPTIONAL_OVERCOST})
SHAREABLE = frozenset(
    {
        Reported.LOSS_FACTOR,
        Reported.JUSTIFIED,
        Reported.BREACH,
        Reported.SIGNAL_IGNORED,
        Reported.UPTIME,
        Reported.RELAY_FAILED,
    }
)
"""Given without a unit, these hold for every unit that has no value of its own."""
