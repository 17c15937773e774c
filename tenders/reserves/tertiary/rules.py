"""What surrounds one tertiary clearing: headroom, undoing, and thermal units' least times."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from flex.assets.rules import Direction
from flex.calendar.rules import Period
from tenders.reserves.rules.sharing import fill

TENTH_W = 100_000


class LeastHours(NamedTuple):
    off: int
    on: int


LEAST_HOURS = {"coal": LeastHours(off=6, on=8), "gas": LeastHours(off=4, on=4)}


def headroom_tenths(
    *, direction: Direction, injection_w: int, least_tenths: int, most_tenths: int, consumes: bool
) -> int:
    """Return how far a unit can move from its programme, within its range, in whole tenths."""
    level = -injection_w if consumes else injection_w
    raises_level = (direction == Direction.UP) != consumes
    room = most_tenths * TENTH_W - level if raises_level else level - least_tenths * TENTH_W
    return max(room // TENTH_W, 0)


class Running(NamedTuple):
    """What is left of one award."""

    activation: int
    price_cents: int | None
    """Its block's own price, or None for an automatic one."""
    tenths: int


def undone(running: Sequence[Running], direction: Direction, reversal_tenths: int) -> list[int]:
    """Return what is released of each award in a direction, in the reverse of how it was taken."""
    sign = 1 if direction == Direction.UP else -1
    levels: dict[tuple[int, bool, int], list[int]] = {}
    for index, one in enumerate(running):
        rank = one.activation, one.price_cents is None, sign * (one.price_cents or 0)
        levels.setdefault(rank, []).append(index)
    latest_first = [levels[rank] for rank in sorted(levels, reverse=True)]
    return fill(reversal_tenths, latest_first, [one.tenths for one in running])


def broken_times(
    programme_w: Mapping[int, int], span: Period, *, starts: bool, least: LeastHours
) -> list[tuple[str, int]]:
    """Return the states, "on" or "off", that starting or stopping a unit for a span cuts short."""
    left, entered = ("off", "on") if starts else ("on", "off")

    def is_in(state: str, quarter: int) -> bool:
        return quarter not in programme_w or (programme_w[quarter] > 0) == (state == "on")

    hours = least._asdict()
    required = {
        left: range(span.start - 4 * hours[left], span.start),
        entered: range(span.end, span.start + 4 * hours[entered]),
    }
    return [
        (state, hours[state])
        for state, quarters in required.items()
        if not all(is_in(state, quarter) for quarter in quarters)
    ]


def in_merit_order(
    blocks: Sequence[tuple[int, int | None]], direction: Direction
) -> list[tuple[int, int | None]]:
    """Order (tenths, cents) blocks as they are called. Automatic ones have no price."""
    sign = 1 if direction == Direction.UP else -1
    return sorted(blocks, key=lambda block: (block[1] is None, sign * (block[1] or 0)))
