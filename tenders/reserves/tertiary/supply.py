"""What can still be called in one direction: offers and automatic blocks, less what is in use."""

from collections import Counter, defaultdict
from collections.abc import Mapping
from dataclasses import dataclass
from decimal import Decimal

from flex.assets.rules import Direction
from flex.calendar.rules import ONE_DAY, Days, Period
from tenders.reserves.days.models import MarketDay
from tenders.reserves.programmes.queries import Kind, programmes_w
from tenders.reserves.restrictions.standing import Standing
from tenders.reserves.rules import tertiary
from tenders.reserves.rules.quantities import in_tenths, megawatts
from tenders.reserves.secondary.queries import held_band
from tenders.reserves.tertiary import rules
from tenders.reserves.tertiary.models import SetAside, TertiaryAward
from tenders.reserves.tertiary.queries import valid_blocks
from tenders.reserves.units.models import ReserveUnit


@dataclass
class Source:
    """An offered block or, with no id and no price, a unit's automatic one."""

    unit: ReserveUnit
    block_id: int | None
    price: Decimal | None
    tenths: int
    restricted: bool = False

    def as_block(self, direction: Direction) -> tertiary.Block:
        return tertiary.Block(self.unit.code, direction, megawatts(self.tenths), self.price)


class Supply:
    def __init__(self, market_day: MarketDay, direction: Direction) -> None:
        day, self._direction = market_day.day, direction
        self._units = list(ReserveUnit.objects.filter(retired_at=None).order_by("pk"))
        self._band = held_band(Days(day, day))
        self.programmes_w = programmes_w(self._units, Kind.PHF, Days(day - ONE_DAY, day + ONE_DAY))
        self._standing = Standing(self._units, Kind.PHF, Days(day, day))

    def during(self, span: Period, running: Mapping[TertiaryAward, int]) -> list[Source]:
        """Return the sources in tie order, for quarter-hours that lie within one period."""
        rows = valid_blocks(span).filter(direction=self._direction, offer__unit__retired_at=None)
        sources = [
            Source(row.offer.unit, row.pk, row.price, in_tenths(row.mw) or 0, row.restricted)
            for row in rows
        ]
        own = defaultdict(list)
        for source in sources:
            own[source.unit.pk].append(source)
        for unit in self._units:
            if unit.obliged and (automatic := self._automatic(unit, own[unit.pk], span)).tenths:
                sources.append(automatic)
                own[unit.pk].append(automatic)
        used: Counter[tuple[int, int | None]] = Counter()
        for award, tenths in running.items():
            used[award.unit_id, award.block_id] += tenths
        for source in sources:
            free = max(source.tenths - used[source.unit.pk, source.block_id], 0)
            source.tenths = 0 if source.restricted else free
        self._set_aside(own, span)
        self._bound(own, span, running)
        return [source for source in sources if source.tenths]

    def _automatic(self, unit: ReserveUnit, offered: list[Source], span: Period) -> Source:
        """A restricted block counts as offered, or its power would come back as automatic."""
        withheld = tertiary.withheld_tenths(
            headroom_tenths=min(self._headroom(unit, quarter) for quarter in span),
            offered=[source.as_block(self._direction) for source in offered],
        )
        return Source(unit, None, None, withheld)

    def _headroom(self, unit: ReserveUnit, quarter: int) -> int:
        if (injection_w := self.programmes_w[unit.pk].get(quarter)) is None:
            return 0
        up, down = self._band.get((unit.pk, quarter), (0, 0))
        room = rules.headroom_tenths(
            direction=self._direction,
            injection_w=injection_w,
            least_tenths=unit.min_tenths,
            most_tenths=unit.max_tenths,
            consumes=unit.consumes,
        )
        return room - (up if self._direction == Direction.UP else down)

    def _set_aside(self, own: Mapping[int, list[Source]], span: Period) -> None:
        rows = SetAside.objects.filter(
            direction=self._direction, start__lt=span.end, end__gt=span.start
        )
        for pk, sources in own.items():
            mine = [row for row in rows if row.unit_id == pk]
            total = max(sum(r.tenths for r in mine if r.start <= q < r.end) for q in span)
            self._cut_dearest(sources, total)

    def _bound(
        self, own: Mapping[int, list[Source]], span: Period, running: Mapping[TertiaryAward, int]
    ) -> None:
        """Keep each unit within its network limits, and its UDO and UDL tags."""
        for unit in self._units:
            if (room := self._standing.reserve_room(unit, span, self._direction)) is not None:
                in_use = sum(left for award, left in running.items() if award.unit_id == unit.pk)
                free = sum(source.tenths for source in own[unit.pk])
                self._cut_dearest(own[unit.pk], free + in_use - room)

    def _cut_dearest(self, sources: list[Source], tenths: int) -> None:
        blocks = [source.as_block(self._direction) for source in sources]
        for source, taken in zip(sources, tertiary.set_aside(blocks, tenths), strict=True):
            source.tenths -= taken
