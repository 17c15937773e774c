"""Offers that solve technical restrictions, and the limits on them (Diretiva 5/2025, art. 3)."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from enum import StrEnum
from fractions import Fraction

from flex.assets.rules import Direction
from flex.numbers import rounded
from flex.parameters.rules import ReserveParameters
from tenders.reserves.rules.quantities import percent
from tenders.reserves.rules.sharing import fill, levels_of


class Tag(StrEnum):
    UDO = "udo"
    """Mandatory dispatch: a floor on injection, or a ceiling on consumption."""
    UDL = "udl"
    """Limited dispatch: a ceiling on injection, or a floor on consumption."""


@dataclass(frozen=True)
class Pair:
    """Average power for one period. For down, the price is what the provider pays back."""

    unit: str
    tenths: int
    price_cents: int
    is_default: bool = False


@dataclass(frozen=True)
class Bounds:
    """Limits on a unit's net injection in one period, in tenths. Consumption is negative."""

    floor: int | None = None
    ceiling: int | None = None


def feasible_tenths(*, programme: int, direction: Direction, bounds: Iterable[Bounds]) -> int:
    """Return how far net injection may move, given the unit's own range and any other limits."""
    if direction == Direction.UP:
        room = [one.ceiling - programme for one in bounds if one.ceiling is not None]
    else:
        room = [programme - one.floor for one in bounds if one.floor is not None]
    return max(min(room, default=0), 0)


def trimmed(pairs: Sequence[Pair], *, direction: Direction, feasible: int) -> list[Pair]:
    """Cut what is beyond the feasible amount, the worst price first and then the last listed.

    The pairs keep their order, and one that is cut whole stays, with no power.
    """
    one_by_one = [[index] for level in _merit_order(pairs, direction) for index in level]
    kept = fill(feasible, one_by_one, [pair.tenths for pair in pairs])
    return [replace(pair, tenths=tenths) for pair, tenths in zip(pairs, kept, strict=True)]


def default_price_cents(
    *, day_ahead_cents: int, is_selling: bool, direction: Direction, values: ReserveParameters
) -> int:
    """Return the price of the pair that fills an obliged unit's gap, to the cent.

    Up raises a selling programme, and down a buying one. Either costs the provider the margin,
    whatever the sign of the day-ahead price.
    """
    raises_programme = is_selling == (direction == Direction.UP)
    margin = percent(values.default_offer_percent) * abs(day_ahead_cents) * raises_programme
    return rounded(Fraction(day_ahead_cents) + (-margin if is_selling else margin))


def default_pair(
    unit: str, pairs: Sequence[Pair], *, feasible: int, price_cents: int
) -> Pair | None:
    gap = feasible - sum(pair.tenths for pair in pairs)
    return Pair(unit, gap, price_cents, is_default=True) if gap > 0 else None


def chosen(pairs: Sequence[Pair], *, direction: Direction, need_tenths: int) -> list[int]:
    """Return what is taken of each trimmed pair: the cheapest for the system, ties pro rata."""
    return fill(need_tenths, _merit_order(pairs, direction), [pair.tenths for pair in pairs])


def tags_after(direction: Direction, *, thermal_run_above_minimum: bool = False) -> set[Tag]:
    """Return the tags that keep later redispatch from undoing a solution."""
    if thermal_run_above_minimum:
        return set(Tag)
    return {Tag.UDO if direction == Direction.UP else Tag.UDL}


def bounds_of(tags: Iterable[Tag], *, programme: int) -> Bounds:
    """Return what tags mean for net injection, which is `programme` after the solution."""
    held = set(tags)
    return Bounds(programme if Tag.UDO in held else None, programme if Tag.UDL in held else None)


def _merit_order(pairs: Sequence[Pair], direction: Direction) -> list[list[int]]:
    sign = 1 if direction == Direction.UP else -1
    return levels_of(range(len(pairs)), [sign * pair.price_cents for pair in pairs])
