"""Ten units, so five batches of two. Each earns 30 € by instruction and 31 days of availability."""

from django.db import transaction
from django.utils import timezone

from flex.changes.models import InputChange
from settlement.payments.models import DayResult, InstructionResult
from settlement.runs.models import StaleDays, WaitingBatch
from tests.settlement.stored_market import obedient_consumer, settle

UNITS = 10


def ten_units(provider):
    """Return the contracts' ids, in the order in which they are settled."""
    return [obedient_consumer(provider, n, f"U{n}").contract_id for n in range(1, UNITS + 1)]


def results(**only):
    """Return every version of every result, with its whole explanation."""
    columns = ("contract", "day", "is_current", "explanation", *(() if only else ["version"]))
    return [
        sorted(model.objects.filter(**only).values_list(*columns))
        for model in (InstructionResult, DayResult)
    ]


def undisturbed(first=None, **only):
    """Return the results of a run that nothing disturbs, and take that run back."""
    with transaction.atomic():
        if first:
            first()
        assert settle(timezone.now()).status == "succeeded"
        found = results(**only)
        transaction.set_rollback(True)
    return found


def cents():
    current = InstructionResult.objects.filter(is_current=True).order_by("contract")
    return list(current.values_list("cents", flat=True))


def work_is_left():
    return any(model.objects.exists() for model in (InputChange, StaleDays, WaitingBatch))
