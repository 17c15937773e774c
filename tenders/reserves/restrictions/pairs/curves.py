"""A unit's pairs as they can be used: less what is taken, trimmed, and with a default pair."""

from collections import Counter
from collections.abc import Collection, Iterator
from dataclasses import dataclass, replace
from decimal import Decimal

from flex.assets.rules import Direction
from flex.batches import grouped
from flex.calendar.rules import Days, Period
from flex.numbers import divide, euros
from flex.parameters.queries import parameters
from tenders.reserves.days.models import MarketDay
from tenders.reserves.prices.queries import day_ahead_cents
from tenders.reserves.restrictions import queries
from tenders.reserves.restrictions.models import Origin, RestrictionPair, Stage
from tenders.reserves.restrictions.standing import Standing
from tenders.reserves.rules import restrictions as rules
from tenders.reserves.rules.periods import period_number
from tenders.reserves.units.models import ReserveUnit


@dataclass(frozen=True, kw_only=True)
class Step:
    unit: ReserveUnit
    span: Period
    direction: str
    origin: str
    tenths: int | None
    """What can be used. None while the unit has no programme."""
    price: Decimal | None
    """None for a default pair, until there are day-ahead prices."""
    pair_id: int | None = None
    offered_mw: Decimal | None = None
    reason: str = ""
    taken_tenths: int = 0
    day_ahead_cents: int | None = None

    @property
    def number(self) -> int:
        return period_number(self.span.start, 15 * len(self.span))

    def as_pair(self) -> rules.Pair:
        return rules.Pair(self.unit.code, self.tenths or 0, int(100 * (self.price or 0)))


class Curves:
    def __init__(self, market_day: MarketDay, units: Collection[ReserveUnit], stage: str) -> None:
        days = Days(market_day.day, market_day.day)
        self._day, self._units, self._stage = market_day, units, stage
        self.standing = Standing(units, stage, days)
        self._prices, self._values = day_ahead_cents(days), parameters().reserves_on(days.first)
        rows = queries.standing_pairs(market_day).filter(offer__unit__in=units)
        self._pairs = grouped(((row.offer.unit_id, row.start, row.direction), row) for row in rows)
        self._offering = {row.offer.unit_id for row in rows if not row.reason}
        self._taken: Counter[int | None] = Counter()
        for award in queries.awards_during(market_day.span):
            self._taken[award.pair_id] += award.tenths

    def __iter__(self) -> Iterator[Step]:
        for unit in self._units:
            for span in self._day.periods:
                for direction in (Direction.UP, Direction.DOWN):
                    yield from self.of(unit, span, direction)

    def of(self, unit: ReserveUnit, span: Period, direction: Direction) -> list[Step]:
        rows = self._pairs.get((unit.pk, span.start, direction), [])
        steps = [self._offered(unit, row) for row in rows]
        if (feasible := self.standing.feasible(unit, span, direction)) is None:
            return [step if step.reason else replace(step, tenths=None) for step in steps]
        kept = rules.trimmed([s.as_pair() for s in steps], direction=direction, feasible=feasible)
        steps = [replace(step, tenths=one.tenths) for step, one in zip(steps, kept, strict=True)]
        gap = rules.default_pair(unit.code, kept, feasible=feasible, price_cents=0)
        if gap and (unit.obliged or self._is_unoffered(unit)):
            steps.append(self._default(unit, span, direction, gap.tenths))
        return steps

    def falls_short(self, unit: ReserveUnit) -> bool:
        """Tell whether a unit's valid pairs are anywhere below its feasible amount."""
        return any(
            (self.standing.feasible(unit, span, direction) or 0)
            > sum(step.tenths or 0 for step in self.of(unit, span, direction) if step.pair_id)
            for span in self._day.periods
            for direction in (Direction.UP, Direction.DOWN)
        )

    def _offered(self, unit: ReserveUnit, row: RestrictionPair) -> Step:
        return Step(
            unit=unit,
            span=row.span,
            direction=row.direction,
            origin=Origin.OFFERED,
            tenths=0 if row.reason else int(10 * row.mw) - self._taken[row.pk],
            price=row.price,
            pair_id=row.pk,
            offered_mw=row.mw,
            reason=row.reason,
            taken_tenths=self._taken[row.pk],
        )

    def _is_unoffered(self, unit: ReserveUnit) -> bool:
        is_silent = unit.pk not in self._offering
        return is_silent and self._stage == Stage.PDVD and queries.is_thermal(unit)

    def _default(self, unit: ReserveUnit, span: Period, direction: Direction, tenths: int) -> Step:
        is_unoffered = self._is_unoffered(unit)
        cents = day_ahead = self._mean_cents(self._day.span if is_unoffered else span)
        if day_ahead is not None and not is_unoffered:
            cents = rules.default_price_cents(
                day_ahead_cents=day_ahead,
                is_selling=not unit.consumes,
                direction=direction,
                values=self._values,
            )
        return Step(
            unit=unit,
            span=span,
            direction=direction,
            origin=Origin.UNOFFERED if is_unoffered else Origin.DEFAULT,
            tenths=tenths,
            price=None if cents is None else euros(cents),
            day_ahead_cents=day_ahead,
        )

    def _mean_cents(self, span: Period) -> int | None:
        return divide(sum(self._prices[q] for q in span), len(span)) if self._prices else None
