"""Sharing a need among blocks. A level is the blocks at one price, by index, in tie order."""

from collections.abc import Iterable, Sequence


def pro_rata(total: int, sizes: Sequence[int]) -> list[int]:
    """Share tenths by size. The leftover goes to the largest remainders, then in tie order."""
    offered = sum(sizes)
    if total >= offered:
        return list(sizes)
    exact = [divmod(total * size, offered) for size in sizes]
    shares = [whole for whole, _ in exact]
    by_remainder = sorted(range(len(sizes)), key=lambda index: -exact[index][1])
    for index in by_remainder[: total - sum(shares)]:
        shares[index] += 1
    return shares


def fill(total: int, levels: Iterable[Sequence[int]], sizes: Sequence[int]) -> list[int]:
    """Return each block's award when the levels are taken in turn until the total is reached."""
    awards = [0] * len(sizes)
    for level in levels:
        if total <= 0:
            break
        shares = pro_rata(total, [sizes[index] for index in level])
        for index, share in zip(level, shares, strict=True):
            awards[index] = share
        total -= sum(shares)
    return awards


def levels_of(indexes: Iterable[int], prices: Sequence[int]) -> list[list[int]]:
    """Group blocks by price, the cheapest first, keeping their order within each."""
    levels: dict[int, list[int]] = {}
    for index in indexes:
        levels.setdefault(prices[index], []).append(index)
    return [levels[price] for price in sorted(levels)]
