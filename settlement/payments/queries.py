from collections import defaultdict
from collections.abc import Iterable

from django.db.models import QuerySet

from flex.access.roles import Viewer, restrict
from flex.calendar.rules import Days
from settlement.payments.models import DAY_JSON, INSTRUCTION_JSON, DayResult, InstructionResult
from settlement.payments.rules.totals import UnitTotals
from tenders.contracts.models import Contract


def visible_to(user: Viewer) -> QuerySet[InstructionResult]:
    """Return instructions' results, of every version."""
    return restrict(InstructionResult.objects.all(), user, provider="contract__provider")


def days_visible_to(user: Viewer) -> QuerySet[DayResult]:
    return restrict(DayResult.objects.all(), user, provider="contract__provider")


def unit_totals(contracts: Iterable[Contract], days: Days) -> list[UnitTotals]:
    """Return each contract's current results on these days. The caller decides who may see them."""
    codes = {contract.pk: contract.code for contract in contracts}
    wanted = {"is_current": True, "contract__in": codes, "day__range": (days.first, days.last)}
    day_outcomes, instructions = defaultdict(list), defaultdict(list)
    day_rows = DayResult.objects.filter(**wanted).order_by("day")
    for contract_id, text in day_rows.values_list("contract", "explanation"):
        day_outcomes[contract_id].append(DAY_JSON.validate_json(text))
    rows = InstructionResult.objects.filter(**wanted).values_list(
        "instruction__start", "instruction__code", "contract", "explanation"
    )
    for _, _, contract_id, text in sorted(rows):
        instructions[contract_id].append(INSTRUCTION_JSON.validate_json(text))
    return [
        UnitTotals(code, tuple(day_outcomes[pk]), tuple(instructions[pk]))
        for pk, code in codes.items()
    ]
