"""One period of the secondary band: validation and clearing (ISEL 2015 §3.1.3-3.1.5)."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from fractions import Fraction
from math import ceil, floor
from typing import NamedTuple

from flex.parameters.rules import ReserveParameters
from tenders.reserves.rules.quantities import band_cents, in_cents, in_tenths
from tenders.reserves.rules.reasons import Reason
from tenders.reserves.rules.sharing import fill, levels_of


@dataclass(frozen=True)
class Auction:
    """Both needs are positive."""

    need_up_tenths: int
    need_down_tenths: int
    min_band_mw: Decimal
    values: ReserveParameters
    price_cap: Decimal | None = None
    unit_limits_mw: Mapping[str, Decimal] = field(default_factory=dict)


class Block(NamedTuple):
    unit: str
    up_mw: Decimal
    down_mw: Decimal
    price: Decimal
    restricted: bool = False


@dataclass(frozen=True)
class UnitAward:
    unit: str
    up_tenths: int
    down_tenths: int
    cents: int


@dataclass(frozen=True)
class Clearing:
    """`reasons`, `up_tenths` and `down_tenths` have an item for each block, in the given order."""

    is_met: bool
    price_cents: int | None
    reasons: Sequence[Reason | None]
    up_tenths: Sequence[int]
    down_tenths: Sequence[int]
    units: Sequence[UnitAward]


class _Book:
    """The blocks as columns of whole numbers, each with the first check that it fails."""

    def __init__(self, blocks: Sequence[Block], auction: Auction) -> None:
        ups = [in_tenths(block.up_mw) for block in blocks]
        downs = [in_tenths(block.down_mw) for block in blocks]
        prices = [in_cents(block.price) for block in blocks]
        self.reasons: list[Reason | None] = [
            None if _is_well_formed(*numbers) else Reason.BAD_FORMAT
            for numbers in zip(ups, downs, prices, strict=True)
        ]
        self.up, self.down, self.price = ([n or 0 for n in one] for one in (ups, downs, prices))
        checks = _Checks(auction)
        for index in sorted(self.valid(), key=self.price.__getitem__):
            self.reasons[index] = checks.admit(blocks[index], self.up[index], self.down[index])

    def valid(self) -> list[int]:
        return [index for index, reason in enumerate(self.reasons) if reason is None]


class _Checks:
    """Visits blocks from the cheapest, remembering the band that each unit has kept."""

    def __init__(self, auction: Auction) -> None:
        self._auction = auction
        self._least = ceil(Fraction(auction.min_band_mw) * 10)
        self._limits = {u: floor(Fraction(mw) * 10) for u, mw in auction.unit_limits_mw.items()}
        self._kept: dict[str, int] = {}

    def admit(self, block: Block, up: int, down: int) -> Reason | None:
        cap, kept, band = self._auction.price_cap, self._kept.get(block.unit, 0), up + down
        if cap is not None and block.price > cap:
            return Reason.ABOVE_PRICE_CAP
        if block.restricted:
            return Reason.RESTRICTED
        if block.unit in self._limits and kept + band > self._limits[block.unit]:
            return Reason.ABOVE_UNIT_LIMIT
        if not kept and band < self._least:
            return Reason.BELOW_MIN_BAND
        if not _has_needed_share(up, band, self._auction):
            return Reason.BAD_RATIO
        self._kept[block.unit] = kept + band
        return None


def judge(blocks: Sequence[Block], auction: Auction) -> list[Reason | None]:
    """Validate blocks. No unit's verdicts depend on another unit's blocks."""
    return _Book(blocks, auction).reasons


def clear(blocks: Sequence[Block], auction: Auction) -> Clearing:
    book = _Book(blocks, auction)
    added: list[list[int]] = []
    offered_up = offered_down = total_up = total_down = 0
    for level in levels_of(book.valid(), book.price):
        added.append(level)
        offered_up += sum(book.up[index] for index in level)
        offered_down += sum(book.down[index] for index in level)
        total_up, total_down = _cut(*_in_ratio(offered_up, offered_down, auction), auction)
        if _is_met(total_up, total_down, auction):
            break
    up, down = fill(total_up, added, book.up), fill(total_down, added, book.down)
    winners = [index for level in added for index in level if up[index] or down[index]]
    price = max((book.price[index] for index in winners), default=None)
    units = _unit_awards(blocks, [(blocks[i].unit, up[i], down[i]) for i in winners], price or 0)
    return Clearing(_is_met(total_up, total_down, auction), price, book.reasons, up, down, units)


def _is_well_formed(up: int | None, down: int | None, price: int | None) -> bool:
    if up is None or down is None or price is None:
        return False
    return up >= 0 and down >= 0 and price >= 0 and up + down > 0


def _has_needed_share(up: int, band: int, auction: Auction) -> bool:
    """Tell whether up / band is within the tolerance of Nu / (Nu + Nd)."""
    wanted = auction.need_up_tenths * band
    gap = abs(up * (auction.need_up_tenths + auction.need_down_tenths) - wanted)
    return 100 * gap <= auction.values.secondary_ratio_percent * wanted


def _in_ratio(up: int, down: int, auction: Auction) -> tuple[int, int]:
    """Withhold what takes up / down too far from Nu / Nd (eq. 3.3-3.4)."""
    need_up, need_down = auction.need_up_tenths, auction.need_down_tenths
    gap = abs(up * need_down - need_up * down)
    if 100 * gap <= auction.values.secondary_ratio_percent * need_up * down:
        return up, down
    return min(up, need_up * down // need_down), min(up * need_down // need_up, down)


def _cut(up: int, down: int, auction: Auction) -> tuple[int, int]:
    """Cut both totals to the needs once either leaves the window above them."""
    need_up, need_down = auction.need_up_tenths, auction.need_down_tenths
    most = 100 + auction.values.secondary_need_percent
    if 100 * up >= most * need_up or 100 * down >= most * need_down:
        return min(up, need_up), min(down, need_down)
    return up, down


def _is_met(up: int, down: int, auction: Auction) -> bool:
    least = 100 - auction.values.secondary_need_percent
    return (
        100 * up > least * auction.need_up_tenths and 100 * down > least * auction.need_down_tenths
    )


def _unit_awards(
    blocks: Sequence[Block], won: Sequence[tuple[str, int, int]], price_cents: int
) -> list[UnitAward]:
    totals = dict.fromkeys((block.unit for block in blocks), (0, 0))
    for unit, up, down in won:
        totals[unit] = (totals[unit][0] + up, totals[unit][1] + down)
    return [
        UnitAward(unit, up, down, band_cents(tenths=up + down, price_cents=price_cents))
        for unit, (up, down) in totals.items()
        if up or down
    ]
