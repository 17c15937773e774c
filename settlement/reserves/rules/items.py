"""What a settled market day is made of. Amounts are positive when they are paid to the agent."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import StrEnum
from fractions import Fraction

from flex.calendar.rules import Period
from settlement.reserves.rules.ledger import Flow
from tenders.reserves.rules.quantities import Exact


class Heading(StrEnum):
    """In the order in which they are shown. `results.wording` names them."""

    BAND = "band"
    BAND_NOT_OFFERED = "band_not_offered"
    PROGRAMME_MISSED = "programme_missed"
    DISPATCH_MISSED = "dispatch_missed"
    RELAY_FAILED = "relay_failed"
    COMMUNICATIONS = "communications"
    SECONDARY_BAND = "secondary_band"
    SECONDARY_ENERGY = "secondary_energy"
    SECONDARY_PENALTY = "secondary_penalty"
    EXCEPTIONAL_BAND = "exceptional_band"
    EXCEPTIONAL_ENERGY = "exceptional_energy"
    TERTIARY_ENERGY = "tertiary_energy"
    UNDELIVERED = "undelivered"
    DISPATCH_PENALTY = "dispatch_penalty"
    RESTRICTION_PDBF = "restriction_pdbf"
    RESTRICTION_PDVD = "restriction_pdvd"
    RESTRICTION_PHF = "restriction_phf"
    THERMAL_START = "thermal_start"
    TEST_ENERGY = "test_energy"
    COMMISSIONING = "commissioning"
    IMBALANCE = "imbalance"
    GENERIC_SURCHARGE = "generic_surcharge"
    SHARE_PDBF = "share_pdbf"
    SHARE_EABRS = "share_eabrs"
    SHARE_ERC = "share_erc"


class Wait(StrEnum):
    """Why an item is pending."""

    PRICE = "price"
    PROGRAMME = "programme"
    READINGS = "readings"
    LOSS_FACTOR = "loss_factor"
    SIGNAL = "signal"
    BREACH = "breach"
    CAPABILITY = "capability"
    JUSTIFIED = "justified"
    RELAY = "relay"
    UPTIME = "uptime"
    AMOUNT = "amount"
    POSITION = "position"
    OVERCOST = "overcost"
    CONSUMPTION = "consumption"
    SYNCHRONISATION = "synchronisation"
    OTHERS = "others"
    """Only for something that is missing elsewhere in the period."""


@dataclass(frozen=True)
class Item:
    """One amount of one unit, in one period of the day."""

    unit: str
    period: int
    """Its number in the market day, from 1."""
    heading: Heading
    cents: int | None
    """None while it is pending."""
    formula: str = ""
    """A key of `results.formulas.FORMULAS`."""
    inputs: Mapping[str, int | str] = field(default_factory=dict)
    """By key of `results.figures.INPUTS`, as `figures` writes them."""
    part: str = ""
    """Tells apart a unit's items of one period and heading. Letters, digits and underscores."""
    pending: Wait | None = None
    estimated: bool = False
    """It rests on estimated readings."""

    @property
    def key(self) -> str:
        """Names it within its unit's day, in every version."""
        return "-".join(filter(None, (str(self.period), self.heading, self.part)))


@dataclass(frozen=True)
class Charge:
    """An item, and how the period's ledger bears it."""

    item: Item
    flow: Flow | None
    """None while the item is pending, which holds back the period's imbalances and shares."""
    moved_wh: int = 0
    """Energy ordered after the PHF, positive upward. It moves the unit's programme."""


@dataclass(frozen=True)
class Slot:
    """A period of the day, with its prices in cents a MWh."""

    number: int
    span: Period
    day_ahead: Fraction | None
    up: int | None = None
    down: int | None = None
    """The marginal prices of tertiary reserve, where it was activated."""

    @property
    def minutes(self) -> int:
        return 15 * len(self.span)


def figures(**values: Exact | None) -> dict[str, int | str]:
    """Write inputs exactly, so that `Fraction` reads them back. None is left out."""
    ratios = {name: one.as_integer_ratio() for name, one in values.items() if one is not None}
    return {name: top if below == 1 else f"{top}/{below}" for name, (top, below) in ratios.items()}


def waiting(unit: str, slot: Slot, heading: Heading, reason: Wait, *, part: str = "") -> Charge:
    return Charge(Item(unit, slot.number, heading, None, part=part, pending=reason), None)


@dataclass(frozen=True)
class Balance:
    """A period's ledger. Its figures are None until nothing in the period is pending."""

    period: int
    missing: tuple[tuple[str, Wait], ...] = ()
    """Each unit, or "" for the system, with what it lacks."""
    inputs: Mapping[str, int | str] = field(default_factory=dict)
    rounding_cents: int | None = None
