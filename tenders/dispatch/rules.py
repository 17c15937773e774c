"""Instructions and availability notices."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date, datetime, timedelta
from decimal import Decimal
from enum import StrEnum
from itertools import pairwise

from flex.calendar.rules import Calendar, Period, day_at, day_of, quarter_at, start_of
from flex.numbers import divide
from flex.parameters.rules import MarketParameters, Parameters
from tenders.contracts.rules import Product, Service

LEAST_POWER_W = 4
"""The least power whose quarter-hour is a whole watt-hour."""
MOST_INSTRUCTION_DAYS = 7
MOST_DAYS = 366
"""How far ahead anything may start, and how long a notice or an unavailability may last."""


class Status(StrEnum):
    SENT = "sent"
    ACCEPTED = "accepted"
    DECLINED = "declined"
    UNANSWERED = "unanswered"
    RUNNING = "running"
    ENDED = "ended"
    CANCELLED = "cancelled"


class Kind(StrEnum):
    SERVICE = "service"
    TEST = "test"


@dataclass(frozen=True)
class Call:
    """An instruction that was not cancelled, as finally amended."""

    code: str
    kind: Kind
    issued_at: datetime
    period: Period
    power_w: int
    """The power first instructed."""
    changes: tuple[tuple[int, int], ...] = ()
    """Each a quarter-hour, and the power from then on."""
    acknowledged_at: datetime | None = None
    declined: bool = False
    excluded_cpes: frozenset[str] = frozenset()
    reactive_waived: bool = False
    withheld: bool = False

    @property
    def day(self) -> date:
        return day_of(self.period.start)

    def power_at(self, quarter: int) -> int:
        power = self.power_w
        for start, changed in sorted(self.changes, key=lambda change: change[0]):
            if start <= quarter:
                power = changed
        return power

    def steps(self) -> list[tuple[Period, int]]:
        """Return the stretches of one power, in order."""
        if not self.changes:
            return [(self.period, self.power_w)]
        inner = {quarter for quarter, _ in self.changes if quarter in self.period}
        moves = (q for q in inner if self.power_at(q) != self.power_at(q - 1))
        edges = sorted({self.period.start, self.period.end, *moves})
        return [(Period(a, b), self.power_at(a)) for a, b in pairwise(edges)]

    def status(self, now: datetime) -> Status:
        started = now >= start_of(self.period.start)
        if self.declined:
            return Status.DECLINED
        if self.acknowledged_at is None:
            return Status.UNANSWERED if started else Status.SENT
        if not started:
            return Status.ACCEPTED
        return Status.RUNNING if now < start_of(self.period.end) else Status.ENDED

    def amended(
        self, period: Period, change: tuple[int, int] | None
    ) -> tuple[tuple[int, int], ...]:
        """Return the changes for a new period, and for a new power from a quarter-hour on.

        Quarter-hours that are added take the power of the nearest that was there before.
        """
        changes: list[tuple[int, int]] = []
        last = self.power_w
        for quarter in period:
            power = self.power_at(min(max(quarter, self.period.start), self.period.end - 1))
            if change and quarter >= change[0]:
                power = change[1]
            if power != last:
                changes.append((quarter, power))
                last = power
        return tuple(changes)


@dataclass(frozen=True)
class Notice:
    """Tells a Dynamic unit to be available."""

    issued_at: datetime
    period: Period
    """The quarter-hours that lie wholly within it."""

    def is_in_time_for(self, day: date, *, notice_days: int) -> bool:
        return (day - day_at(self.issued_at)).days >= notice_days

    def late_days(self, service: Service, calendar: Calendar, parameters: Parameters) -> list[date]:
        """Return the days whose windows it covers too late for them to be paid."""
        return [
            day
            for day in self.period.days
            if any(quarter in self.period for quarter in service.quarters_on(day, calendar))
            and not self.is_in_time_for(
                day, notice_days=parameters.settlement_on(day).availability_notice_days
            )
        ]


def least_notice(product: Product, *, agreed_minutes: int, values: MarketParameters) -> timedelta:
    """Return the least time from issue to start: the product's, or the contract's if longer."""
    return timedelta(minutes=max(getattr(values, f"{product}_notice_minutes"), agreed_minutes))


def next_boundary(now: datetime) -> int:
    """Return the first quarter-hour whose start is still ahead."""
    return quarter_at(now) + 1


def window_quarters(period: Period, service: Service, calendar: Calendar) -> list[int]:
    """Return the quarter-hours of a period that lie in a service window."""
    found = (q for day in period.days for q in service.quarters_on(day, calendar))
    return sorted(quarter for quarter in found if quarter in period)


@dataclass(frozen=True)
class Offer:
    """A unit that can be called."""

    code: str
    flexible_w: int
    utilisation_price: Decimal
    cpes: frozenset[str]


def rank(offer: Offer) -> tuple[Decimal, int, str]:
    """At one price the larger unit comes first, so that fewer are called."""
    return offer.utilisation_price, -offer.flexible_w, offer.code


def allocate(offers: Iterable[Offer], power_w: int) -> dict[str, int]:
    """Return the power to ask of each unit, cheapest first, and never of one meter twice."""
    asked: dict[str, int] = {}
    taken: set[str] = set()
    for offer in sorted(offers, key=rank):
        if power_w > 0 and taken.isdisjoint(offer.cpes):
            asked[offer.code] = min(offer.flexible_w, max(power_w, LEAST_POWER_W))
            power_w -= asked[offer.code]
            taken |= offer.cpes
    return asked


def cost_cents(steps: Iterable[tuple[Period, int]], price: Decimal) -> int:
    """Return the utilisation payment for delivering exactly what is asked, at a price in €/MWh."""
    target_wh = sum(len(period) * divide(power_w, 4) for period, power_w in steps)
    numerator, denominator = price.as_integer_ratio()
    return divide(numerator * target_wh, denominator * 10_000)
