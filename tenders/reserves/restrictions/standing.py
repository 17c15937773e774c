"""Where units stand once restrictions have moved them, and how far they may still move."""

from collections import Counter, defaultdict
from collections.abc import Collection
from datetime import datetime
from functools import cached_property

from flex.assets.rules import Direction
from flex.batches import grouped
from flex.calendar.rules import Days, Period
from tenders.reserves.programmes.models import UnitProgramme
from tenders.reserves.programmes.queries import Kind, programmes_w
from tenders.reserves.restrictions import queries
from tenders.reserves.restrictions.models import NetworkLimit
from tenders.reserves.rules.periods import market_day_of, market_days
from tenders.reserves.rules.restrictions import Bounds, Tag, bounds_of, feasible_tenths
from tenders.reserves.secondary.queries import held_band
from tenders.reserves.tertiary.models import TertiaryAward
from tenders.reserves.tertiary.queries import awards_on
from tenders.reserves.tertiary.rules import TENTH_W
from tenders.reserves.units.models import ReserveUnit

_RANKS = {kind: rank for rank, kind in enumerate(Kind.values)}


class Versions:
    """The programmes that count as one kind, to tell which orders they already hold."""

    def __init__(self, kind: str, days: Days) -> None:
        rows = UnitProgramme.objects.filter(
            day__range=(days.first, days.last), kind__in=Kind.values[: _RANKS[kind] + 1]
        ).defer("injection_w")
        ranked = sorted(rows, key=lambda row: (_RANKS[row.kind], row.pk))
        self._counting = {(row.unit_id, row.day): row for row in ranked}

    def hold(self, unit_id: int, quarter: int, *, stage: str, ordered_at: datetime) -> bool:
        """A programme holds an order of an earlier stage that was given before it was stored."""
        row = self._counting.get((unit_id, market_day_of(quarter)))
        return row is not None and _RANKS[row.kind] > _RANKS[stage] and row.stored_at >= ordered_at


class Standing:
    """Programmes of one kind, with the orders that they lack. Bounds are in watts."""

    def __init__(self, units: Collection[ReserveUnit], kind: str, days: Days) -> None:
        self._units, self._kind, self._days = units, kind, days
        self._moved: Counter[tuple[int, int]] = Counter()
        self._bounds: defaultdict[tuple[int, int], list[Bounds]] = defaultdict(list)
        self._run_ceilings: defaultdict[tuple[int, int], list[Bounds]] = defaultdict(list)
        self._add_limits(market_days(days))
        self._add_awards(market_days(days))
        self._add_runs(market_days(days))

    def programme_w(self, unit: ReserveUnit, quarter: int) -> int | None:
        recorded, key = self._recorded[unit.pk].get(quarter), (unit.pk, quarter)
        if recorded is None and key not in self._moved:
            return None
        return (recorded or 0) + self._moved[key]

    def bounds(self, unit: ReserveUnit, quarter: int) -> list[Bounds]:
        """Return the network's limit and the tags."""
        return self._bounds[unit.pk, quarter] + self._run_ceilings[unit.pk, quarter]

    def feasible(self, unit: ReserveUnit, period: Period, direction: Direction) -> int | None:
        """Return the tenths that a restriction may take, or None without a programme."""
        called = _peak_w(self._called.get((unit.pk, period.start), []), direction)
        rooms = []
        for quarter in period:
            if (programme := self.programme_w(unit, quarter)) is None:
                return None
            is_off = queries.is_thermal(unit) and unit.min_tenths > 0 and programme <= 0
            bounds = [self._range(unit, quarter), *self.bounds(unit, quarter)]
            rooms.append(0 if is_off else _room(programme + called, direction, bounds))
        return min(rooms)

    def reserve_room(self, unit: ReserveUnit, span: Period, direction: Direction) -> int | None:
        """Return the tenths of tertiary reserve that limits and tags allow, or None if none binds.

        A thermal run's UDL is left out, since such a unit must still offer its reserve.
        """
        rooms = []
        for quarter in span:
            bounds = self._bounds[unit.pk, quarter]
            if (unit.pk, quarter) in self._moved:
                bounds = [*bounds, self._range(unit, quarter)]
            sides = [one.ceiling if direction == Direction.UP else one.floor for one in bounds]
            if any(side is not None for side in sides):
                programme = self.programme_w(unit, quarter)
                rooms.append(0 if programme is None else _room(programme, direction, bounds))
        return min(rooms, default=None)

    def _range(self, unit: ReserveUnit, quarter: int) -> Bounds:
        """Return the unit's own range, less the secondary band that it holds."""
        least, most = unit.min_tenths, unit.max_tenths
        floor, ceiling = (-most, -least) if unit.consumes else (least, most)
        up, down = self._band.get((unit.pk, quarter), (0, 0))
        return Bounds((floor + down) * TENTH_W, (ceiling - up) * TENTH_W)

    @cached_property
    def _recorded(self) -> dict[int, dict[int, int]]:
        return programmes_w(self._units, self._kind, self._days)

    @cached_property
    def _band(self) -> dict[tuple[int, int], tuple[int, int]]:
        return held_band(self._days)

    @cached_property
    def _versions(self) -> Versions:
        return Versions(self._kind, self._days)

    @cached_property
    def _called(self) -> dict[tuple[int, int], list[TertiaryAward]]:
        awards = awards_on(self._days).defer("clearing__curve")
        return dict(grouped(((one.unit_id, one.clearing.start), one) for one in awards))

    def _add_limits(self, span: Period) -> None:
        rows = NetworkLimit.objects.filter(start__gte=span.start, start__lt=span.end)
        for limit in rows.filter(replaced_at=None):
            sides = (limit.floor_tenths, limit.ceiling_tenths)
            bounds = Bounds(*(None if side is None else side * TENTH_W for side in sides))
            for quarter in limit.span:
                self._bounds[limit.unit_id, quarter].append(bounds)

    def _add_awards(self, span: Period) -> None:
        for award in queries.awards_during(span):
            need = award.restriction
            watts = award.tenths * TENTH_W * (1 if need.direction == Direction.UP else -1)
            tagged = bounds_of(award.tags, programme=award.level_w)
            for quarter in award.span:
                self._move(award.unit_id, quarter, watts, need.stage, need.ordered_at)
                self._bounds[award.unit_id, quarter].append(tagged)

    def _add_runs(self, span: Period) -> None:
        for order in queries.orders_around(span).filter(cancelled_at=None):
            for quarter, watts in zip(order.programmed, order.added_w, strict=True):
                self._move(order.unit_id, quarter, watts, order.stage, order.ordered_at)
            level = order.tenths * TENTH_W
            for quarter in order.span:
                self._bounds[order.unit_id, quarter].append(Bounds(floor=level))
                if Tag.UDL in order.tags:
                    self._run_ceilings[order.unit_id, quarter].append(Bounds(ceiling=level))

    def _move(self, unit_id: int, quarter: int, watts: int, stage: str, at: datetime) -> None:
        if not self._versions.hold(unit_id, quarter, stage=stage, ordered_at=at):
            self._moved[unit_id, quarter] += watts


def _room(programme_w: int, direction: Direction, bounds: list[Bounds]) -> int:
    return feasible_tenths(programme=programme_w, direction=direction, bounds=bounds) // TENTH_W


def _peak_w(awards: list[TertiaryAward], direction: Direction) -> int:
    """Return the furthest that tertiary reserve takes a unit in a direction, within one period."""
    own = [one for one in awards if one.direction == direction]
    running = [
        sum(one.tenths for one in own if one.clearing.starts_at <= instant < one.clearing.ends_at)
        for other in own
        for instant in (other.clearing.starts_at, other.clearing.ends_at)
    ]
    return max(running, default=0) * TENTH_W * (1 if direction == Direction.UP else -1)
