"""Finds the cheapest valid pairs for a need. It stores nothing."""

import hashlib
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime

from flex.assets.rules import Direction
from flex.calendar.rules import Period
from flex.errors import gettext_noop
from tenders.reserves.days.errors import BadTerms, WrongStep
from tenders.reserves.days.models import MarketDay
from tenders.reserves.restrictions.checks import require_active, require_in_time, spans_of
from tenders.reserves.restrictions.models import Restriction, RestrictionAward
from tenders.reserves.restrictions.pairs.curves import Curves
from tenders.reserves.rules.restrictions import chosen
from tenders.reserves.tertiary.operations import require_unsealed
from tenders.reserves.tertiary.rules import TENTH_W
from tenders.reserves.units.models import ReserveUnit


@dataclass(frozen=True, kw_only=True)
class Need:
    stage: str
    direction: str
    periods: range
    need_tenths: int
    units: Sequence[ReserveUnit]
    grounds: str


@dataclass(frozen=True)
class Proposal:
    restriction: Restriction
    awards: list[RestrictionAward]
    unprogrammed: list[str]
    """The codes of units that could not be used for lack of a programme."""

    @property
    def digest(self) -> str:
        """Changes whenever the solution does."""
        rows = [(a.unit_id, a.start, a.tenths, a.price_cents, a.level_w) for a in self.awards]
        need = self.restriction
        return hashlib.sha256(f"{need.stage}{need.direction}{rows}".encode()).hexdigest()


def propose(market_day: MarketDay, need: Need, now: datetime) -> Proposal:
    require_unsealed(market_day, now)
    spans, direction = spans_of(market_day, need.periods), Direction(need.direction)
    require_in_time(spans[0].start, now)
    require_active(need.units)
    if need.need_tenths <= 0 or not need.units:
        raise BadTerms(gettext_noop("A need is above zero, and names the units that can solve it."))
    units = sorted(set(need.units), key=lambda unit: unit.pk)
    curves = Curves(market_day, units, need.stage)
    restriction = Restriction(
        market_day=market_day,
        stage=need.stage,
        direction=need.direction,
        start=spans[0].start,
        end=spans[-1].end,
        need_tenths=need.need_tenths,
        grounds=need.grounds,
        ordered_at=now,
    )
    by_period = [_awards(restriction, curves, units, span) for span in spans]
    least = min(sum(award.tenths for award in awards) for awards in by_period)
    restriction.shortfall_tenths = need.need_tenths - least
    unprogrammed = [
        unit.code
        for unit in units
        if any(curves.standing.feasible(unit, span, direction) is None for span in spans)
    ]
    return Proposal(restriction, [one for awards in by_period for one in awards], unprogrammed)


def _awards(
    restriction: Restriction, curves: Curves, units: Sequence[ReserveUnit], span: Period
) -> list[RestrictionAward]:
    direction = Direction(restriction.direction)
    steps = [step for unit in units for step in curves.of(unit, span, direction) if step.tenths]
    if any(step.price is None for step in steps):
        raise WrongStep(
            gettext_noop("Default pairs rest on day-ahead prices. Import that day's prices first.")
        )
    steps.sort(key=lambda step: (step.pair_id is None, step.pair_id or 0))
    pairs = [step.as_pair() for step in steps]
    taken = chosen(pairs, direction=direction, need_tenths=restriction.need_tenths)
    moves: Counter[ReserveUnit] = Counter()
    for step, tenths in zip(steps, taken, strict=True):
        moves[step.unit] += tenths * TENTH_W
    return [
        RestrictionAward(
            restriction=restriction,
            unit=step.unit,
            pair_id=step.pair_id,
            origin=step.origin,
            start=span.start,
            end=span.end,
            tenths=tenths,
            price_cents=pair.price_cents,
            day_ahead_cents=step.day_ahead_cents,
            level_w=_level_w(curves, step.unit, span, direction, moves[step.unit]),
        )
        for step, pair, tenths in zip(steps, pairs, taken, strict=True)
        if tenths
    ]


def _level_w(
    curves: Curves, unit: ReserveUnit, span: Period, direction: Direction, move_w: int
) -> int:
    before = [curves.standing.programme_w(unit, quarter) or 0 for quarter in span]
    return min(before) + move_w if direction == Direction.UP else max(before) - move_w
