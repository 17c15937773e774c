"""Stores outcomes. Each is a new version, unless it equals the current result."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from typing import Any, TypeVar

from pydantic import TypeAdapter

from baseline.rules.explanation import Reason
from flex.batches import batches
from flex.bulk import insert_all
from settlement.payments.models import (
    DAY_JSON,
    INSTRUCTION_JSON,
    DayResult,
    InstructionResult,
    Result,
)
from settlement.payments.rules.outcomes import DayOutcome, InstructionOutcome, Loss
from settlement.runs.models import Run
from settlement.runs.rules import Known, first_day_read
from tenders.outcomes import Reported, report

R = TypeVar("R", bound=Result)
Touched = set[tuple[int, date]]
"""Contracts' days whose totals are to be rewritten. Whatever stores or retires adds to it."""


@dataclass(frozen=True)
class Settled:
    contract_id: int
    instruction: Known
    outcome: InstructionOutcome


def store_instruction_results(run: Run, settled: Sequence[Settled], touched: Touched) -> int:
    stored = InstructionResult.objects.filter(instruction__in=[s.instruction.id for s in settled])
    latest = {one.instruction_id: one for one in stored.order_by("version")}
    rows = [(_instruction_row(run, one), latest.get(one.instruction.id)) for one in settled]
    changed = {row.instruction_id for row in _store(InstructionResult, INSTRUCTION_JSON, rows)}
    # Unchanged results too: totals also hold the time to answer, which is no part of an outcome.
    touched.update((row.contract_id, row.day) for pair in rows for row in pair if row)
    report([_reported(s) for s in settled if s.instruction.id in changed], now=run.started_at)
    return len(changed)


def store_day_results(
    run: Run, outcomes: Sequence[tuple[int, DayOutcome]], touched: Touched
) -> int:
    """Store days' outcomes, each with its contract's id."""
    if not outcomes:
        return 0
    days = [outcome.day for _, outcome in outcomes]
    stored = DayResult.objects.filter(
        contract__in={pk for pk, _ in outcomes}, day__range=(min(days), max(days)), is_current=True
    )
    latest = {(one.contract_id, one.day): one for one in stored}
    rows = [
        (_day_row(run, pk, outcome), latest.get((pk, outcome.day)))
        for pk, outcome in outcomes
        if outcome.window_quarters or outcome.forfeited or (pk, outcome.day) in latest
    ]
    touched.update((row.contract_id, row.day) for row, _ in rows)
    return len(_store(DayResult, DAY_JSON, rows))


def retire_cancelled(contract_ids: Sequence[int], touched: Touched) -> None:
    cancelled = InstructionResult.objects.filter(
        contract__in=contract_ids, is_current=True, instruction__cancelled=True
    )
    for some in batches(list(cancelled.values_list("pk", "contract", "day"))):
        InstructionResult.objects.filter(pk__in=[row[0] for row in some]).update(is_current=False)
        touched.update(row[1:] for row in some)


def _store(model: type[R], json: TypeAdapter[Any], rows: Sequence[tuple[R, R | None]]) -> list[R]:
    changed = [(new, old) for new, old in rows if not _says_the_same(new, old, json)]
    for ids in batches(old.pk for _, old in changed if old):
        model._default_manager.filter(pk__in=ids).update(is_current=False)
    for new, old in changed:
        new.version = old.version + 1 if old else 1
    added = [new for new, _ in changed]
    insert_all(model, added)
    return added


def _says_the_same(new: Result, old: Result | None, json: TypeAdapter[Any]) -> bool:
    # The texts of equal outcomes can differ, as when a release adds a field.
    return (old is not None and old.is_current) and (
        new.explanation == old.explanation
        or json.validate_json(new.explanation) == json.validate_json(old.explanation)
    )


def _instruction_row(run: Run, settled: Settled) -> InstructionResult:
    outcome = settled.outcome
    return InstructionResult(
        run_id=run.pk,
        contract_id=settled.contract_id,
        instruction_id=settled.instruction.id,
        instruction_version=settled.instruction.version,
        day=outcome.day,
        status=outcome.status,
        reason=outcome.pending.reason if outcome.pending else "",
        set_wh=outcome.set_wh,
        cents=outcome.cents,
        target_wh=sum(one.target_wh for one in outcome.quarter_hours),
        delivered_wh=sum(one.delivered_wh for one in outcome.quarter_hours),
        delay_quarters=outcome.delay_quarters,
        flags=" ".join(outcome.flags),
        verdict=outcome.qualification.verdict if outcome.qualification else "",
        reads_from=first_day_read(outcome, settled.instruction.period),
        explanation=INSTRUCTION_JSON.dump_json(outcome).decode(),
    )


def _reported(settled: Settled) -> Reported:
    outcome, test = settled.outcome, settled.outcome.qualification
    lower = outcome.parameters.lower_band_percent
    short = (q.quarter for q in outcome.quarter_hours if 100 * q.delivered_wh < lower * q.target_wh)
    return Reported(
        instruction_id=settled.instruction.id,
        verdict=test.verdict if test else "",
        failed_criteria="".join(test.failed) if test else "",
        criteria=tuple(test.criteria.items()) if test else (),
        pending=outcome.pending is not None,
        short_quarters=tuple(short),
        missing_programme=bool(
            outcome.pending and outcome.pending.reason is Reason.MISSING_PROGRAMME
        ),
    )


def _day_row(run: Run, contract_id: int, outcome: DayOutcome) -> DayResult:
    return DayResult(
        run_id=run.pk,
        contract_id=contract_id,
        day=outcome.day,
        window_quarters=outcome.window_quarters - outcome.lost_quarters.get(Loss.NOT_NOTIFIED, 0),
        paid_quarters=outcome.paid_quarters,
        flexible_w=outcome.flexible_w,
        price_millionths=int(outcome.availability_price.scaleb(6)),
        forfeited=outcome.forfeited,
        explanation=DAY_JSON.dump_json(outcome).decode(),
    )
