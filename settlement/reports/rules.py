"""What a report adds up, and the ratios that follow from the sums."""

from collections.abc import Iterable
from dataclasses import dataclass, fields
from datetime import date
from decimal import Decimal
from fractions import Fraction
from operator import attrgetter

from flex.calendar.rules import ONE_DAY, Days
from flex.numbers import divide, rounded


def ratio(numerator: int, denominator: int, places: int = 1) -> Decimal | None:
    """Return the rounded quotient, or None where there is nothing to divide by."""
    if not denominator:
        return None
    return Decimal(divide(numerator * 10**places, denominator)).scaleb(-places)


@dataclass
class Tally:
    """Whole numbers, so that units and months add up exactly. Ratios are taken last."""

    window_quarters: int = 0
    """Those of the service windows. A Dynamic unit's count only where it was notified in time."""
    paid_quarters: int = 0
    paid_watt_quarters: int = 0
    availability_cents: int = 0
    instructions: int = 0
    pending: int = 0
    settled: int = 0
    answered: int = 0
    answer_seconds: int = 0
    prompt: int = 0
    """Instructions that reached the band in their first quarter-hour."""
    reached: int = 0
    delay_quarters: int = 0
    target_wh: int = 0
    delivered_wh: int = 0
    paid_wh: int = 0
    utilisation_cents: int = 0
    declined: int = 0
    """This and the next four count failure cases, and are named as their causes."""
    unanswered: int = 0
    short: int = 0
    missing_programme: int = 0
    unavailable: int = 0

    @classmethod
    def of(cls, parts: Iterable["Tally"]) -> "Tally":
        return cls(*map(sum, zip(*map(_COLUMNS, parts), strict=True)))

    @property
    def cents(self) -> int:
        return self.availability_cents + self.utilisation_cents

    @property
    def failures(self) -> int:
        answers = self.declined + self.unanswered
        return answers + self.short + self.missing_programme + self.unavailable

    @property
    def window_hours(self) -> Decimal:
        return Decimal(25 * self.window_quarters).scaleb(-2)

    @property
    def paid_hours(self) -> Decimal:
        return Decimal(25 * self.paid_quarters).scaleb(-2)

    @property
    def availability_percent(self) -> Decimal | None:
        return ratio(100 * self.paid_quarters, self.window_quarters)

    @property
    def delivered_percent(self) -> Decimal | None:
        return ratio(100 * self.delivered_wh, self.target_wh)

    @property
    def prompt_percent(self) -> Decimal | None:
        return ratio(100 * self.prompt, self.settled)

    @property
    def answer_minutes(self) -> Decimal | None:
        return ratio(self.answer_seconds, 60 * self.answered)

    @property
    def delay_minutes(self) -> Decimal | None:
        return ratio(15 * self.delay_quarters, self.reached)

    @property
    def availability_price(self) -> Decimal | None:
        """Return the average €/MW/h that was paid."""
        return ratio(40_000 * self.availability_cents, self.paid_watt_quarters, 2)

    @property
    def utilisation_price(self) -> Decimal | None:
        """Return the average €/MWh that was paid."""
        return ratio(10_000 * self.utilisation_cents, self.paid_wh, 2)


_COLUMNS = attrgetter(*(one.name for one in fields(Tally)))


def service_years(days: Days) -> Fraction:
    """Return how many times a tender's yearly hours count. A shorter service has its own hours."""

    def anniversary(years: int) -> date:
        first = days.first
        return date(first.year + years, first.month, 1) + (first.day - 1) * ONE_DAY

    end, whole = days.last + ONE_DAY, 0
    while anniversary(whole + 1) <= end:
        whole += 1
    year = anniversary(whole + 1) - anniversary(whole)
    return max(Fraction(1), whole + Fraction((end - anniversary(whole)).days, year.days))


def estimate_cents(awards: Iterable[tuple[int, Decimal]], days: Days) -> int:
    """Return what a service should cost, from each award's watts and total bid in €/MW a year."""
    yearly = sum(Fraction(power_w, 10_000) * Fraction(total) for power_w, total in awards)
    return rounded(yearly * service_years(days))


def elapsed_percent(days: Days, today: date) -> Decimal | None:
    length = (days.last - days.first).days + 1
    return ratio(100 * min(max((today - days.first).days, 0), length), length)
