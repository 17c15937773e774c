"""What makes a bid admissible (clauses 3.1.4 and 3.2.3 to 3.2.5), and its receipt's checksum."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal
from enum import StrEnum
from hashlib import sha256

from flex.errors import Message, Refusal, gettext_noop
from flex.numbers import plain_kw

MAX_PRICE = Decimal(10_000_000)
PRICE_PLACES = 6


class Criterion(StrEnum):
    """A reason why an asset cannot be bid."""

    RETIRED = "retired"
    ZONE = "zone"
    VOLTAGE = "voltage"
    DIRECTION = "direction"
    CAPACITY = "capacity"
    RIGHT = "right"
    ALREADY_BID = "already_bid"


REASONS = {
    Criterion.RETIRED: gettext_noop("it is retired"),
    Criterion.ZONE: gettext_noop("it is outside the zone"),
    Criterion.VOLTAGE: gettext_noop("it is not at a voltage level that is sought"),
    Criterion.DIRECTION: gettext_noop("it does not offer the direction that is sought"),
    Criterion.CAPACITY: gettext_noop("its flexible power is below the minimum asset capacity"),
    Criterion.RIGHT: gettext_noop("the right to its CPE is not confirmed for the whole service"),
    Criterion.ALREADY_BID: gettext_noop("it is already in another of your bids for this zone"),
}


@dataclass(frozen=True, kw_only=True)
class Candidate:
    """One of a provider's assets, as one lot sees it."""

    id: int
    name: str
    cpe: str
    flexible_w: int
    planned: bool
    unmet: tuple[Criterion, ...]

    @property
    def label(self) -> str:
        return f"{self.name} ({self.cpe})" if self.name and self.cpe else self.name or self.cpe

    @property
    def reasons(self) -> list[Message]:
        return [Message(REASONS[criterion]) for criterion in self.unmet]


@dataclass(frozen=True, kw_only=True)
class Offer:
    """All that a bidder chooses."""

    shares: Mapping[int, int]
    """The watts of each asset, by the asset's id."""
    availability_price: Decimal | None = None
    utilisation_price: Decimal | None = None
    minimum_w: int = 0

    @property
    def power_w(self) -> int:
        return sum(self.shares.values())

    @property
    def prices(self) -> tuple[Decimal, Decimal]:
        """Return the availability and utilisation prices. A missing one is 0."""
        return self.availability_price or Decimal(0), self.utilisation_price or Decimal(0)

    def same_as(self, other: "Offer") -> bool:
        mine = (dict(self.shares), self.prices, self.minimum_w)
        return mine == (dict(other.shares), other.prices, other.minimum_w)


@dataclass(frozen=True)
class Fault:
    """What is wrong with an offer: `field` is one of `Offer`'s."""

    field: str
    message: Message
    asset_id: int | None = None


class InadmissibleBid(Refusal):
    """Carries every fault. Its own message names the first ten."""

    def __init__(self, faults: Sequence[Fault]) -> None:
        causes = Message("")
        for fault in faults[:10]:
            causes = Message("%(first)s %(next)s", {"first": causes, "next": fault.message})
        super().__init__(gettext_noop("The bid was not accepted.%(causes)s"), causes=causes)
        self.faults = faults


def faults_of(offer: Offer, assets: Mapping[int, Candidate], least_w: int) -> list[Fault]:
    """Return all that makes an offer inadmissible, given its bidder's assets."""
    of_shares = [
        Fault("shares", message, asset_id)
        for asset_id, power_w in offer.shares.items()
        for message in _share_faults(asset_id, assets.get(asset_id), power_w)
    ]
    return [*of_shares, *_power_faults(offer, least_w), *_price_faults(offer)]


def _share_faults(asset_id: int, asset: Candidate | None, power_w: int) -> Iterator[Message]:
    if asset is None:
        yield Message(gettext_noop("You have no asset number %(number)s."), {"number": asset_id})
        return
    for reason in asset.reasons:
        template = gettext_noop("%(asset)s cannot be bid: %(reason)s.")
        yield Message(template, {"asset": asset.label, "reason": reason})
    if not asset.unmet and not 0 < power_w <= asset.flexible_w:
        template = gettext_noop("The power of %(asset)s must be above 0 and at most %(most)s kW.")
        yield Message(template, {"asset": asset.label, "most": plain_kw(asset.flexible_w)})


def _power_faults(offer: Offer, least_w: int) -> Iterator[Fault]:
    if offer.power_w < least_w:
        template = gettext_noop("A bid needs assets that add up to at least %(least)s kW.")
        yield Fault("shares", Message(template, {"least": plain_kw(least_w)}))
    elif not 0 <= offer.minimum_w <= offer.power_w:
        template = gettext_noop("The least award must be from 0 to the bid’s own power.")
        yield Fault("minimum_w", Message(template))


def _price_faults(offer: Offer) -> Iterator[Fault]:
    if offer.availability_price is None and offer.utilisation_price is None:
        template = gettext_noop("Give an availability price, a utilisation price or both.")
        yield Fault("availability_price", Message(template))
    for field, price in zip(("availability_price", "utilisation_price"), offer.prices, strict=True):
        in_range = price.is_finite() and 0 <= price <= MAX_PRICE
        if not in_range or price != round(price, PRICE_PLACES):
            template = gettext_noop("A price goes from 0 to ten million euros, to six decimals.")
            yield Fault(field, Message(template))


def receipt_text(*, code: str, lot_id: int, submitted_at: str, offer: Offer, salt: str) -> str:
    """Return the text whose SHA-256 is a bid's checksum."""
    availability_price, utilisation_price = offer.prices
    lines = [
        f"bid {code}",
        f"lot {lot_id}",
        f"submitted_at {submitted_at}",
        f"availability_price {availability_price:.6f}",
        f"utilisation_price {utilisation_price:.6f}",
        f"minimum_w {offer.minimum_w}",
        *(f"asset {asset_id} {watts}" for asset_id, watts in sorted(offer.shares.items())),
        f"salt {salt}",
    ]
    return "".join(f"{line}\n" for line in lines)


def checksum_of(text: str) -> str:
    return sha256(text.encode()).hexdigest()
