"""Settles some units, in one transaction."""

from collections.abc import Iterator, Mapping, Sequence
from datetime import date, datetime

from django.db import transaction
from django.db.models import F, FilteredRelation, Q

from flex.batches import batches, grouped
from flex.calendar.rules import Days, Period, quarter_at
from flex.metering.stored import StoredMeters
from settlement.payments.loading import likely_meter_days, load_market, load_units
from settlement.payments.models import DayResult
from settlement.payments.rules.availability import settle_day
from settlement.payments.rules.market import Market, Unit
from settlement.payments.rules.outcomes import Status
from settlement.payments.rules.utilisation import settle_instruction
from settlement.runs.models import Run, StaleDays, UnitProgress
from settlement.runs.results import (
    Settled,
    Touched,
    retire_cancelled,
    store_day_results,
    store_instruction_results,
)
from settlement.runs.rules import Known, Standing, Work, asked_work, daily_work
from settlement.totals.operations import rewrite_totals
from tenders.contracts.models import Contract
from tenders.dispatch.models import Instruction

_CALLS_AT_ONCE = 500


@transaction.atomic
def settle_batch(run: Run, contract_ids: Sequence[int]) -> None:
    """Do a run's work on these units. Another run waits for them, and then finds it done."""
    locked = UnitProgress.objects.select_for_update().filter(contract__in=contract_ids)
    progress = {one.pk: one for one in locked.order_by("pk")}
    contracts = Contract.objects.in_bulk(contract_ids)
    # Stale days are read before the data, so a change that arrives meanwhile leaves its mark.
    stale = [] if run.days else list(StaleDays.objects.filter(contract__in=contract_ids))
    work = _plan(run, contracts, progress, stale)
    days = _days_to_settle(work)
    busy = [one for pk, one in contracts.items() if days[pk] or work[pk].instructions]
    touched: Touched = set()
    if busy:
        _settle(run, busy, work, days, touched)
    retire_cancelled(contract_ids, touched)
    rewrite_totals(touched)
    for ids in batches(one.pk for one in stale):
        StaleDays.objects.filter(pk__in=ids).delete()
    moved = (
        (w.settled_to, pk) for pk, w in work.items() if w.settled_to != progress[pk].settled_to
    )
    for settled_to, ids in grouped(moved).items():
        UnitProgress.objects.filter(pk__in=ids).update(settled_to=settled_to)


def _plan(
    run: Run,
    contracts: Mapping[int, Contract],
    progress: Mapping[int, UnitProgress],
    stale: Sequence[StaleDays],
) -> dict[int, Work]:
    now = quarter_at(_latest_start(run))
    known = _known_instructions(list(contracts))
    spans = grouped((one.contract_id, Days(one.first_day, one.last_day)) for one in stale)
    work = {}
    for pk, contract in contracts.items():
        standing = Standing(
            contract.days, progress[pk].settled_to, progress[pk].case_days, spans[pk]
        )
        if run.days:
            work[pk] = asked_work(standing, known[pk], days=run.days, now=now)
        else:
            work[pk] = daily_work(standing, known[pk], now=now)
    return work


def _latest_start(run: Run) -> datetime:
    """A run that was overtaken goes by the later run's clock.

    By its own it would take a unit's stale days, yet pass over what has ended since it started.
    """
    return max(Run.objects.filter(pk__gte=run.pk).values_list("started_at", flat=True))


def _known_instructions(contract_ids: Sequence[int]) -> dict[int, list[Known]]:
    rows = (
        Instruction.objects.filter(contract__in=contract_ids, cancelled=False)
        .annotate(result=FilteredRelation("results", condition=Q(results__is_current=True)))
        .values_list(
            "contract",
            "pk",
            "code",
            "version",
            "start",
            "end",
            "result__reads_from",
            "result__status",
        )
    )
    return grouped(
        (
            contract_id,
            Known(
                pk, code, version, Period.covering(start, end), reads_from, status == Status.PENDING
            ),
        )
        for contract_id, pk, code, version, start, end, reads_from, status in rows
    )


def _days_to_settle(work: Mapping[int, Work]) -> dict[int, set[date]]:
    days = {pk: {day for span in one.days for day in span} for pk, one in work.items()}
    if revisit := [span for one in work.values() for span in one.revisit]:
        hull = Days.spanning(revisit)
        settled = DayResult.objects.filter(
            contract__in=work, is_current=True, day__range=(hull.first, hull.last)
        )
        for pk, day in settled.values_list("contract", "day"):
            if any(day in span for span in work[pk].revisit):
                days[pk].add(day)
    return days


def _settle(
    run: Run,
    contracts: Sequence[Contract],
    work: Mapping[int, Work],
    days: Mapping[int, set[date]],
    touched: Touched,
) -> None:
    hull = Days.spanning(
        [Days(min(some), max(some)) for some in days.values() if some]
        + [known.period.days for one in work.values() for known in one.instructions]
    )
    meters = StoredMeters()
    units = load_units(contracts, hull)
    market = load_market(units, hull, meters)
    instructions = pending = new_results = 0
    for settled in _settle_instructions(run, units, work, market, meters):
        new_results += store_instruction_results(run, settled, touched)
        instructions += len(settled)
        pending += sum(one.outcome.status is Status.PENDING for one in settled)
    outcomes = [
        (pk, settle_day(day, unit=unit, market=market))
        for pk, unit in units.items()
        for day in sorted(days[pk])
    ]
    new_results += store_day_results(run, outcomes, touched)
    Run.objects.filter(pk=run.pk).update(
        units=F("units") + len(contracts),
        instructions=F("instructions") + instructions,
        pending=F("pending") + pending,
        new_results=F("new_results") + new_results,
    )


def _settle_instructions(
    run: Run,
    units: Mapping[int, Unit],
    work: Mapping[int, Work],
    market: Market,
    meters: StoredMeters,
) -> Iterator[list[Settled]]:
    calls = {(pk, call.code): call for pk, unit in units.items() for call in unit.calls}
    due = [
        (pk, known, call)
        for pk in units
        for known in work[pk].instructions
        # One that was amended or cancelled since the plan was made has left its mark.
        if (call := calls.get((pk, known.code))) and call.period == known.period
    ]
    for some in batches(due, _CALLS_AT_ONCE):
        meters.preload(likely_meter_days(((units[pk], call) for pk, _, call in some), market))
        yield [
            Settled(
                pk,
                known,
                settle_instruction(call, unit=units[pk], market=market, until=work[pk].until),
            )
            for pk, known, call in some
        ]
