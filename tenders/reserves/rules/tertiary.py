"""One activation of tertiary reserve: validation, clearing and value (ISEL 2015 §3.2.2-3.2.4)."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from typing import NamedTuple

from flex.assets.rules import Direction
from tenders.reserves.rules.quantities import energy_cents, energy_wh, in_cents, in_tenths
from tenders.reserves.rules.reasons import Reason
from tenders.reserves.rules.sharing import fill, levels_of


@dataclass(frozen=True)
class Call:
    """What the operator asks for. The two needs are not netted."""

    need_tenths: Mapping[Direction, int]
    minutes: int
    day_ahead_price: Decimal


class Block(NamedTuple):
    unit: str
    direction: Direction
    mw: Decimal
    price: Decimal | None
    """For down, what the provider pays back. None marks an automatic block."""
    indivisible: bool = False
    restricted: bool = False


@dataclass(frozen=True)
class Side:
    price_cents: int | None
    tenths: int
    shortfall_tenths: int


class Outcome(NamedTuple):
    reason: Reason | None
    tenths: int = 0
    wh: int = 0
    cents: int = 0
    """Paid to the provider if positive."""


@dataclass(frozen=True)
class Clearing:
    sides: Mapping[Direction, Side]
    outcomes: Sequence[Outcome]


def judge(block: Block) -> Reason | None:
    priced_in_cents = block.price is None or in_cents(block.price) is not None
    if block.mw <= 0 or in_tenths(block.mw) is None or not priced_in_cents:
        return Reason.BAD_FORMAT
    if block.indivisible:
        return Reason.INDIVISIBLE
    return Reason.RESTRICTED if block.restricted else None


def clear(blocks: Sequence[Block], call: Call) -> Clearing:
    outcomes = [Outcome(judge(block)) for block in blocks]
    sides = {}
    for direction in Direction:
        curve = [
            index
            for index, block in enumerate(blocks)
            if block.direction == direction and outcomes[index].reason is None
        ]
        need = call.need_tenths.get(direction, 0)
        awards, price = awarded([blocks[index] for index in curve], direction, need)
        sides[direction] = Side(price, sum(awards), need - sum(awards))
        for index, tenths in zip(curve, awards, strict=True):
            if tenths:
                outcomes[index] = _valued(blocks[index], tenths, price or 0, call)
    return Clearing(sides, outcomes)


def awarded(
    curve: Sequence[Block], direction: Direction, need_tenths: int
) -> tuple[list[int], int | None]:
    """Return the award of each valid block of one direction, and the marginal price."""
    prices = [0 if block.price is None else in_cents(block.price) or 0 for block in curve]
    levels = levels_of((i for i, block in enumerate(curve) if block.price is not None), prices)
    if direction == Direction.DOWN:
        levels.reverse()
    automatic = [index for index, block in enumerate(curve) if block.price is None]
    awards = fill(need_tenths, [*levels, automatic], [in_tenths(one.mw) or 0 for one in curve])
    last = next((level for level in reversed(levels) if any(awards[i] for i in level)), None)
    return awards, prices[last[0]] if last else None


def withheld_tenths(*, headroom_tenths: int, offered: Sequence[Block]) -> int:
    """Return the size of the automatic block for an obliged unit, in one direction."""
    valid = sum(in_tenths(block.mw) or 0 for block in offered if judge(block) is None)
    return max(headroom_tenths - valid, 0)


def released(running_tenths: Sequence[int], reversal_tenths: int) -> tuple[list[int], int]:
    """Undo activations, the latest first, when the need reverses.

    Return what is released of each, given oldest first, and what is left for the opposite curve.
    """
    latest_first = [[index] for index in reversed(range(len(running_tenths)))]
    releases = fill(reversal_tenths, latest_first, running_tenths)
    return releases, reversal_tenths - sum(releases)


def set_aside(offered: Sequence[Block], restriction_tenths: int) -> list[int]:
    """Return what a restriction takes of each of a unit's valid blocks of one direction.

    It takes those that cost the system most, which then never set the price.
    """

    def cost(index: int) -> tuple[bool, Decimal, int]:
        price, is_up = offered[index].price, offered[index].direction == Direction.UP
        return price is None, (price or Decimal(0)) * (1 if is_up else -1), index

    dearest_first = [[index] for index in sorted(range(len(offered)), key=cost, reverse=True)]
    return fill(restriction_tenths, dearest_first, [in_tenths(one.mw) or 0 for one in offered])


def _valued(block: Block, tenths: int, marginal_cents: int, call: Call) -> Outcome:
    wh = energy_wh(tenths=tenths, minutes=call.minutes)
    price = Fraction(call.day_ahead_price) * 100 if block.price is None else marginal_cents
    cents = energy_cents(wh=wh, price_cents=price)
    return Outcome(None, tenths, wh, cents if block.direction == Direction.UP else -cents)
