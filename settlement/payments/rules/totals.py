"""A unit's results over some days, added up."""

from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from flex.calendar.rules import Days, day_of
from settlement.payments.rules.availability import (
    availability_cents,
    availability_hours,
    settle_day,
)
from settlement.payments.rules.market import Market, Unit
from settlement.payments.rules.outcomes import DayOutcome, InstructionOutcome
from settlement.payments.rules.utilisation import settle_instruction


@dataclass(frozen=True)
class UnitTotals:
    code: str
    days: tuple[DayOutcome, ...]
    instructions: tuple[InstructionOutcome, ...]
    """By start, then by code."""

    @property
    def availability_hours(self) -> Decimal:
        return availability_hours(self.days)

    @property
    def availability_cents(self) -> int:
        return availability_cents(self.days)

    @property
    def utilisation_cents(self) -> int:
        return sum(one.cents for one in self.instructions)

    @property
    def cents(self) -> int:
        return self.availability_cents + self.utilisation_cents

    @property
    def forfeited_days(self) -> list[date]:
        return sorted(one.day for one in self.days if one.forfeited)


def settle_unit(unit: Unit, *, days: Days, market: Market, now: int | None = None) -> UnitTotals:
    """Settle these days or, given the present quarter-hour, what has ended of them."""
    calls = [c for c in unit.calls if c.day in days and (now is None or c.period.end <= now)]
    until = None if now is None else now + 1
    return UnitTotals(
        code=unit.code,
        days=tuple(
            settle_day(day, unit=unit, market=market)
            for day in days
            if now is None or day < day_of(now)
        ),
        instructions=tuple(
            settle_instruction(call, unit=unit, market=market, until=until)
            for call in sorted(calls, key=lambda one: (one.period.start, one.code))
        ),
    )
