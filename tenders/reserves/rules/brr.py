"""The regulation reserve band auction: validation and clearing (Proc. 13-B §5.4-5.9)."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime
from decimal import Decimal
from fractions import Fraction
from itertools import groupby
from typing import NamedTuple

from flex.parameters.rules import ReserveParameters
from tenders.reserves.rules.quantities import band_cents, in_cents, in_tenths
from tenders.reserves.rules.reasons import Reason
from tenders.reserves.rules.sharing import pro_rata


@dataclass(frozen=True)
class Auction:
    need_tenths: int
    reserve_price: Decimal
    values: ReserveParameters


@dataclass(frozen=True)
class Block:
    mw: Decimal
    price: Decimal


@dataclass(frozen=True)
class Offer:
    unit: str
    submitted_at: datetime
    max_mw: Decimal
    blocks: Sequence[Block]


@dataclass(frozen=True)
class Verdict:
    """Why an offer is rejected, if it is, and why each of its blocks is, in listed order."""

    reason: Reason | None
    blocks: Sequence[Reason | None]


@dataclass(frozen=True)
class Outcome:
    verdict: Verdict
    block_tenths: Sequence[int]
    hourly_cents: int

    @property
    def tenths(self) -> int:
        return sum(self.block_tenths)


@dataclass(frozen=True)
class Clearing:
    price_cents: int | None
    tenths: int
    shortfall_tenths: int
    repeat_possible: bool
    outcomes: Sequence[Outcome]


class _Entry(NamedTuple):
    """A valid block. Entries sort by price and then in tie order."""

    price_cents: int
    submitted_at: datetime
    offer: int
    block: int
    tenths: int
    is_minimum: bool


def judge(offer: Offer, auction: Auction) -> Verdict:
    """Validate a unit's latest offer."""
    if reason := _offer_fault(offer, auction.values):
        return _rejected(offer, reason)
    reasons: list[Reason | None] = [None] * len(offer.blocks)
    for rank, index in enumerate(_ranked(offer)):
        if rank >= auction.values.brr_most_blocks:
            reasons[index] = Reason.TOO_MANY_BLOCKS
        elif offer.blocks[index].price > auction.reserve_price:
            reasons[index] = Reason.ABOVE_RESERVE_PRICE
    return Verdict(None, reasons)


def clear(offers: Sequence[Offer], auction: Auction) -> Clearing:
    verdicts = _verdicts(offers, auction)
    won = _awards(_entries(offers, verdicts), auction.need_tenths)
    price = max((entry.price_cents for entry in won), default=None)
    by_block = {(entry.offer, entry.block): tenths for entry, tenths in won.items()}
    outcomes = []
    for index, verdict in enumerate(verdicts):
        blocks = [by_block.get((index, block), 0) for block in range(len(verdict.blocks))]
        cents = band_cents(tenths=sum(blocks), price_cents=price or 0)
        outcomes.append(Outcome(verdict, blocks, cents))
    total = sum(won.values())
    shortfall = max(auction.need_tenths - total, 0)
    return Clearing(price, total, shortfall, repeat_possible(total, auction), outcomes)


def repeat_possible(contracted_tenths: int, auction: Auction) -> bool:
    """Ask at the clearing and again, decisively, with what is left after qualification."""
    return 100 * contracted_tenths <= auction.values.brr_repeat_percent * auction.need_tenths


def _verdicts(offers: Sequence[Offer], auction: Auction) -> list[Verdict]:
    in_time_order = sorted(range(len(offers)), key=lambda index: offers[index].submitted_at)
    latest = {offers[index].unit: index for index in in_time_order}
    return [
        judge(offer, auction)
        if latest[offer.unit] == index
        else _rejected(offer, Reason.SUPERSEDED)
        for index, offer in enumerate(offers)
    ]


def _rejected(offer: Offer, reason: Reason) -> Verdict:
    return Verdict(reason, [reason] * len(offer.blocks))


def _offer_fault(offer: Offer, values: ReserveParameters) -> Reason | None:
    if not offer.blocks or not all(map(_is_well_formed, offer.blocks)):
        return Reason.BAD_FORMAT
    if Fraction(sum(in_tenths(block.mw) or 0 for block in offer.blocks), 10) > offer.max_mw:
        return Reason.ABOVE_MAX_POWER
    if offer.blocks[_ranked(offer)[0]].mw < values.brr_minimum_block_mw:
        return Reason.MIN_BLOCK_TOO_SMALL
    return None


def _is_well_formed(block: Block) -> bool:
    on_steps = in_tenths(block.mw) is not None and in_cents(block.price) is not None
    return on_steps and block.mw > 0 and block.price >= 0


def _ranked(offer: Offer) -> list[int]:
    return sorted(range(len(offer.blocks)), key=lambda index: offer.blocks[index].price)


def _entries(offers: Sequence[Offer], verdicts: Sequence[Verdict]) -> list[_Entry]:
    entries = []
    for number, (offer, verdict) in enumerate(zip(offers, verdicts, strict=True)):
        for rank, index in enumerate(_ranked(offer)):
            if verdict.blocks[index] is None:
                block = offer.blocks[index]
                price, tenths = in_cents(block.price) or 0, in_tenths(block.mw) or 0
                entries.append(_Entry(price, offer.submitted_at, number, index, tenths, rank == 0))
    return sorted(entries)


def _awards(entries: Sequence[_Entry], remaining: int) -> dict[_Entry, int]:
    """Take each level's minimum blocks whole, even past the need, and then share the rest."""
    won: dict[_Entry, int] = {}
    for _, level in groupby(entries, key=lambda entry: entry.price_cents):
        divisible = []
        for entry in level:
            if not entry.is_minimum:
                divisible.append(entry)
            elif remaining > 0:
                won[entry] = entry.tenths
                remaining -= entry.tenths
        if remaining <= 0:
            break
        shares = pro_rata(remaining, [entry.tenths for entry in divisible])
        won |= {entry: share for entry, share in zip(divisible, shares, strict=True) if share}
        remaining -= sum(shares)
    return won
