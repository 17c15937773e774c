"""Stored rounds and blocks, as the pure rules take them."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence

from flex.calendar.rules import Days
from flex.numbers import euros
from flex.parameters.queries import parameters
from tenders.reserves.days.models import MarketDay
from tenders.reserves.rules import secondary
from tenders.reserves.rules.quantities import megawatts
from tenders.reserves.secondary import queries
from tenders.reserves.secondary.models import SecondaryBlock, SecondaryPeriod, SecondaryRound
from tenders.reserves.units.models import ReserveUnit


class Judge:
    """A round's terms. Band that a unit already holds counts against its limit."""

    def __init__(self, round: SecondaryRound) -> None:
        self._day = round.market_day
        self.values = parameters().reserves_on(self._day.day)
        self.units = list(ReserveUnit.objects.exclude(band_limit_tenths=None))
        self._held = held_tenths(self._day)

    def auction(self, period: SecondaryPeriod) -> secondary.Auction:
        cap = self._day.price_cap_cents
        held = {u: max(self._held[u.pk, quarter] for quarter in period.span) for u in self.units}
        return secondary.Auction(
            need_up_tenths=period.need_up_tenths,
            need_down_tenths=period.need_down_tenths,
            min_band_mw=megawatts(self._day.min_band_tenths),
            values=self.values,
            price_cap=None if cap is None else euros(cap),
            unit_limits_mw={u.code: megawatts((u.band_limit_tenths or 0) - held[u]) for u in held},
        )

    def give_verdicts(self, blocks: Iterable[SecondaryBlock]) -> None:
        for period, rows in by_period(blocks).items():
            reasons = secondary.judge(as_blocks(rows), self.auction(period))
            for row, reason in zip(rows, reasons, strict=True):
                row.reason = reason or ""


def held_tenths(market_day: MarketDay) -> Counter[tuple[int, int]]:
    """Return the band that is awarded or assigned, by unit's id and quarter-hour."""
    held: Counter[tuple[int, int]] = Counter()
    for key, (up, down) in queries.held_band(Days(market_day.day, market_day.day)).items():
        held[key] = up + down
    return held


def standing_blocks(round: SecondaryRound) -> list[SecondaryBlock]:
    rows = SecondaryBlock.objects.filter(offer__round=round, offer__replaced_at=None)
    return list(rows.select_related("offer__unit", "period").order_by("pk"))


def by_period(blocks: Iterable[SecondaryBlock]) -> dict[SecondaryPeriod, list[SecondaryBlock]]:
    grouped = defaultdict(list)
    for block in blocks:
        grouped[block.period].append(block)
    return grouped


def as_blocks(rows: Sequence[SecondaryBlock]) -> list[secondary.Block]:
    return [
        secondary.Block(row.offer.unit.code, row.up_mw, row.down_mw, row.price, row.restricted)
        for row in rows
    ]


def judge_again(round: SecondaryRound) -> None:
    blocks = standing_blocks(round)
    before = [block.reason for block in blocks]
    Judge(round).give_verdicts(blocks)
    changed = [new for new, old in zip(blocks, before, strict=True) if new.reason != old]
    SecondaryBlock.objects.bulk_update(changed, ["reason"], batch_size=200)
