"""The merit order, and the power that each bid is awarded (clauses 3.2.7 to 3.2.13)."""

from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from datetime import UTC, date, datetime
from decimal import Context, Decimal, Inexact, localcontext
from enum import StrEnum
from fractions import Fraction

from flex.calendar.rules import ONE_DAY, day_at, midnight, start_of
from flex.numbers import rounded
from flex.parameters.rules import MarketParameters

FEWEST_PROVIDERS = 2
"""With fewer bidders than this there is no competition, and staff may reject the bids."""

_EXACT = Context(prec=300, traps=[Inexact])


class Outcome(StrEnum):
    AWARDED = "awarded"
    NOT_NEEDED = "not_needed"
    PASSED_OVER = "passed_over"
    LACKS_DOCUMENTS = "lacks_documents"
    POWER_TAKEN = "power_taken"
    REJECTED = "rejected"


@dataclass(frozen=True, kw_only=True)
class Need:
    """What a tender seeks in one zone."""

    required_w: int
    minimum_w: int
    availability_hours: Decimal
    activation_probability: Decimal
    activation_hours: Decimal
    minimum_bid_w: int = MarketParameters.minimum_bid_w


@dataclass(frozen=True)
class Share:
    """The power that a bid offers from one asset, out of all that the asset can give."""

    asset: int
    power_w: int
    capacity_w: int


@dataclass(frozen=True, kw_only=True)
class Offer:
    """A bid, as the ranking sees it."""

    code: str
    submitted_at: datetime
    power_w: int
    minimum_w: int = 0
    availability_price: Decimal = Decimal(0)
    utilisation_price: Decimal = Decimal(0)
    planned: bool = False
    lacks_documents: bool = False
    passed_over: bool = False
    """Staff do not want it where it would overshoot the need."""
    shares: tuple[Share, ...] = ()
    """Without these, all its power counts as free."""
    held_w: int = 0
    """In a fall-back, the award that it already has. That can only grow."""


@dataclass(frozen=True)
class Place:
    """A bid's line in the ranking."""

    position: int
    offer: Offer
    total_bid: Decimal
    outcome: Outcome
    free_w: int
    """Its power, less what other awards hold in the same windows."""
    awarded_w: int = 0
    overshoot_w: int = 0
    """By how much it exceeds the power still needed or, if passed over, would have."""
    taken_w: Mapping[int, int] = field(default_factory=dict)
    """The awarded power by asset, beyond what the bid already held."""


@dataclass(frozen=True)
class MeritOrder:
    need: Need
    places: tuple[Place, ...]

    @property
    def winners(self) -> list[Place]:
        return [place for place in self.places if place.awarded_w]

    @property
    def awarded_w(self) -> int:
        return sum(place.awarded_w for place in self.places)

    @property
    def minimum_reached(self) -> bool:
        return self.awarded_w >= self.need.minimum_w


def total_bid(
    *,
    availability_price: Decimal,
    utilisation_price: Decimal,
    availability_hours: Decimal,
    activation_probability: Decimal,
    activation_hours: Decimal,
) -> Decimal:
    """Return the euros that a megawatt is expected to cost in a year, unrounded (clause 3.2.9)."""
    with localcontext(_EXACT):
        return (
            availability_price * availability_hours
            + activation_probability * activation_hours * utilisation_price
        )


def cents(amount: Decimal) -> int:
    """Round a total bid for display. The ranking compares it unrounded."""
    return rounded(Fraction(amount) * 100)


def rank(
    need: Need, offers: Iterable[Offer], *, held_w: int = 0, busy_w: Mapping[int, int] | None = None
) -> MeritOrder:
    """Order the bids, and accept them in that order while power is still needed.

    `held_w` is the power that the zone's standing awards already cover. `busy_w` is, by asset,
    the power that any standing award holds in the zone's windows.
    """
    priced = sorted(((offer, _total(need, offer)) for offer in offers), key=_merit)
    busy = Counter(busy_w)
    needed_w = need.required_w - held_w
    places = []
    for position, (offer, total) in enumerate(priced, start=1):
        free = {s.asset: _free_w(s, busy[s.asset]) for s in offer.shares}
        free_w = sum(free.values()) if offer.shares else offer.power_w - offer.held_w
        outcome, wanted_w = _decide(offer, free_w, needed_w, need.minimum_bid_w)
        awarded_w = wanted_w if outcome is Outcome.AWARDED else 0
        overshoot_w = max(wanted_w - needed_w, 0) if wanted_w else 0
        taken = spread(awarded_w, free)
        places.append(Place(position, offer, total, outcome, free_w, awarded_w, overshoot_w, taken))
        busy.update(taken)
        needed_w -= awarded_w
    return MeritOrder(need, tuple(places))


def _total(need: Need, offer: Offer) -> Decimal:
    return total_bid(
        availability_price=offer.availability_price,
        utilisation_price=offer.utilisation_price,
        availability_hours=need.availability_hours,
        activation_probability=need.activation_probability,
        activation_hours=need.activation_hours,
    )


def _merit(priced: tuple[Offer, Decimal]) -> tuple[bool, Decimal, datetime, str]:
    offer, total = priced
    # Two instants of one time zone compare by their clocks, which repeat an hour in autumn.
    return offer.planned, total, offer.submitted_at.astimezone(UTC), offer.code


def _free_w(share: Share, busy_w: int) -> int:
    return max(min(share.power_w, share.capacity_w - busy_w), 0)


def _decide(offer: Offer, free_w: int, needed_w: int, minimum_bid_w: int) -> tuple[Outcome, int]:
    """Return what becomes of a bid, and the further power that it gets unless passed over."""
    least_w = min(offer.power_w, max(minimum_bid_w, offer.minimum_w)) - offer.held_w
    if offer.lacks_documents:
        return Outcome.LACKS_DOCUMENTS, 0
    if needed_w <= 0:
        return Outcome.NOT_NEEDED, 0
    if free_w < max(least_w, 1):
        return Outcome.POWER_TAKEN, 0
    wanted_w = min(free_w, max(needed_w, least_w))
    passed_over = offer.passed_over and wanted_w > needed_w
    return Outcome.PASSED_OVER if passed_over else Outcome.AWARDED, wanted_w


def spread(power_w: int, weights: Mapping[int, int]) -> dict[int, int]:
    """Split power in proportion to weights, giving the odd watts to the largest remainders."""
    whole = sum(weights.values())
    if not (power_w and whole):
        return {}
    parts = {key: power_w * weight // whole for key, weight in weights.items()}
    by_remainder = sorted(weights, key=lambda k: (-(power_w * weights[k] % whole), k))
    for key in by_remainder[: power_w - sum(parts.values())]:
        parts[key] += 1
    return {key: part for key, part in parts.items() if part}


def days_after(instant: datetime, days: int) -> datetime:
    """Return when a period of days runs out. The day on which it starts does not count."""
    return start_of(midnight(day_at(instant) + (days + 1) * ONE_DAY))


def last_day_before(end: datetime) -> date:
    """Return the last day of a period that `days_after` gave the end of."""
    return day_at(end) - ONE_DAY
