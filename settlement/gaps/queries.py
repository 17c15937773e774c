"""Pending instructions, and the gaps in the readings that settlement depends on."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from datetime import date
from typing import Any

import numpy as np
from django.db.models import (
    BinaryField,
    Count,
    Exists,
    Func,
    IntegerField,
    OuterRef,
    Q,
    QuerySet,
    Value,
)

from baseline.rules.explanation import Reason
from flex.access.roles import Viewer, restrict
from flex.assets.models import Asset
from flex.assets.rules import WEATHER_DRIVEN
from flex.batches import batches
from flex.calendar.rules import ONE_DAY, Days, Period, joined, stretches
from flex.metering.models import Meter, MeterDay
from flex.metering.packing import MISSING_BYTES, DayGrid, Packed
from flex.metering.series import MISSING
from flex.numbers import Booleans
from settlement.payments import queries as results
from settlement.payments.models import InstructionResult
from settlement.payments.rules.outcomes import Status
from tenders.contracts.models import Contract, ContractAsset
from tenders.dispatch.models import Instruction


class _Position(Func):
    """Where some bytes first occur in a binary column, from 1, or else 0."""

    function = "INSTR"
    output_field = IntegerField()

    def as_postgresql(self, compiler: Any, connection: Any, **context: Any) -> Any:
        return self.as_sql(compiler, connection, function="pg_catalog.position", **context)


@dataclass
class Gap:
    """What one meter lacks in a period."""

    cpe: str
    name: str
    technology: str
    is_neighbour: bool
    missing: list[Period] = field(default_factory=list)
    estimated: list[Period] = field(default_factory=list)
    blocks: list[Instruction] = field(default_factory=list)

    @property
    def missing_count(self) -> int:
        return sum(map(len, self.missing))

    @property
    def estimated_count(self) -> int:
        return sum(map(len, self.estimated))

    @property
    def blocked_count(self) -> int:
        return len(self.blocks)

    def lacks(self, period: Period) -> bool:
        return any(period.overlaps(one) for one in self.missing)


def pending_results(user: Viewer) -> QuerySet[InstructionResult]:
    rows = results.visible_to(user).filter(is_current=True, status=Status.PENDING)
    return rows.select_related("instruction", "contract__provider").order_by("day")


def pending_counts(user: Viewer) -> dict[Reason, int]:
    counts = dict(pending_results(user).order_by().values_list("reason").annotate(Count("pk")))
    return {reason: counts[reason] for reason in Reason if reason in counts}


def watched_assets(user: Viewer, days: Days) -> QuerySet[Asset]:
    """Return the neighbour plants, and the assets of contracts that had not ended by these days."""
    shares = ContractAsset.objects.filter(contract__last_day__gte=days.first)
    contracted = shares.exclude(contract__status=Contract.Status.VOID).values("asset")
    neighbours = Q(provides_flexibility=False, technology__in=WEATHER_DRIVEN)
    watched = contracted.union(Asset.objects.filter(neighbours).values("pk"))
    return restrict(Asset.objects.filter(pk__in=watched), user, provider=None)


def gaps_in(user: Viewer, assets: QuerySet[Asset], days: Days, *, until: int) -> list[Gap]:
    """Return the meters with a missing or estimated reading before the quarter-hour `until`.

    Those that hold up a payment come first.
    """
    spans = {day: Period.of_day(day) for day in days}
    periods = {d: Period(p.start, min(p.end, until)) for d, p in spans.items() if p.start < until}
    if not periods:
        return []
    begun = Days(days.first, max(periods))
    whole = Meter.objects.filter(whole_from__lte=begun.first, whole_to__gte=begun.last)
    doubtful = assets.filter(~Exists(whole.filter(cpe=OuterRef("cpe"))))
    columns = doubtful.values_list("cpe", "name", "technology", "provides_flexibility")
    meters = list(columns.order_by("provides_flexibility"))
    complete = _without_gaps({cpe for cpe, *_ in meters}, begun)
    gaps = {
        cpe: Gap(cpe, name, technology, is_neighbour=not provides)
        for cpe, name, technology, provides in meters
        if cpe not in complete
    }
    stored: dict[str, set[date]] = defaultdict(set)
    for cpe, day, packed in _stored_days(gaps, days):
        stored[cpe].add(day)
        if day in periods:
            _note_day(gaps[cpe], packed, periods[day])
    for cpe, gap in gaps.items():
        absent = [period for day, period in periods.items() if day not in stored[cpe]]
        gap.missing = joined(sorted(gap.missing + absent))
        gap.estimated = joined(sorted(gap.estimated))
    found = {cpe: gap for cpe, gap in gaps.items() if gap.missing or gap.estimated}
    _note_blocked(user, found)
    return sorted(found.values(), key=lambda g: (not g.blocks, -g.missing_count, g.cpe))


def _without_gaps(cpes: Iterable[str], days: Days) -> set[str]:
    """Return the CPEs that surely have every reading, so that theirs need not be fetched."""
    whole_days = (
        MeterDay.objects.filter(day__range=(days.first, days.last), estimated=None)
        .alias(missing_at=_Position("net_w", Value(MISSING_BYTES, BinaryField())))
        # Not "= 0", which a planner would expect of hardly any row.
        .filter(missing_at__lt=1)
    )
    counted = whole_days.values_list("meter__cpe").annotate(Count("pk"))
    rows = (row for some in batches(cpes) for row in counted.filter(meter__cpe__in=some))
    return {cpe for cpe, count in rows if count == len(days)}


def _stored_days(cpes: Iterable[str], days: Days) -> Iterator[tuple[str, date, Packed]]:
    within = MeterDay.objects.filter(day__range=(days.first, days.last))
    rows = within.values_list("meter__cpe", "day", "net_w", "estimated")
    for some in batches(cpes):
        for cpe, day, net_w, estimated in rows.filter(meter__cpe__in=some).iterator():
            yield cpe, day, Packed(bytes(net_w), None, bytes(estimated) if estimated else None)


def _note_day(gap: Gap, packed: Packed, period: Period) -> None:
    if packed.is_surely_whole:
        return

    def periods(marks: Booleans) -> list[Period]:
        return stretches((period.start + np.flatnonzero(marks[: len(period)])).tolist())

    grid = DayGrid.empty(1)
    grid.unpack(0, packed)
    gap.missing += periods(grid.net_w[0] == MISSING)
    gap.estimated += periods(grid.estimated[0])


def _note_blocked(user: Viewer, gaps: dict[str, Gap]) -> None:
    if not gaps:
        return
    waiting = pending_results(user)
    lean = waiting.select_related(None).select_related("instruction")
    needed = ("day", "explanation", "instruction__code", "instruction__start", "instruction__end")
    short = waiting.filter(reason=Reason.FEW_NEIGHBOURS).values("contract")
    plants = Asset.objects.filter(shares__contract__in=short)
    technologies = dict(plants.values_list("cpe", "technology"))
    for result in lean.only(*needed):
        for gap in _blocking(result, gaps, technologies):
            gap.blocks.append(result.instruction)


def _blocking(
    result: InstructionResult, gaps: dict[str, Gap], technologies: dict[str, str]
) -> list[Gap]:
    """Return the gaps whose readings a pending instruction is waiting for."""
    pending, period = result.outcome.pending, result.instruction.period
    if pending is None or pending.reason is Reason.MISSING_PROGRAMME:
        return []
    if pending.reason is Reason.FEW_NEIGHBOURS:
        wanted = {technologies.get(lack.cpe) for lack in pending.lacks}
        before = result.outcome.parameters.adjustment_quarter_hours
        needed = Period(period.start - before, period.end)
        plants = (gap for gap in gaps.values() if gap.is_neighbour and gap.technology in wanted)
        return [gap for gap in plants if gap.lacks(needed)]
    oldest = result.day - result.outcome.parameters.oldest_history_days * ONE_DAY
    earlier = [Days(oldest, result.day - ONE_DAY).period]
    return [
        gaps[lack.cpe]
        for lack in pending.lacks
        if lack.cpe in gaps and any(map(gaps[lack.cpe].lacks, stretches(lack.quarters) or earlier))
    ]
