"""What stands in the way of closing a month. Earlier months count too: they may be corrected."""

from datetime import date
from functools import reduce
from operator import or_

from django.db.models import Exists, OuterRef, Q, QuerySet

from flex.calendar.rules import Days, start_of
from flex.changes.models import InputChange
from flex.errors import Message, gettext_noop
from settlement.closing.models import Review
from settlement.closing.rules import review_holds
from settlement.payments.models import InstructionResult
from settlement.payments.rules.outcomes import FLAGS_TO_REVIEW, Status
from settlement.runs.models import StaleDays
from tenders.contracts.models import Contract
from tenders.dispatch.models import Instruction
from tenders.dispatch.rules import Kind


def service_results(month: date) -> QuerySet[InstructionResult]:
    """Return the current results of service instructions, up to the month's end."""
    return InstructionResult.objects.filter(
        is_current=True, instruction__kind=Kind.SERVICE, day__lte=Days.month_of(month).last
    ).order_by("day", "contract__code", "instruction__start", "pk")


def pending_results(month: date) -> QuerySet[InstructionResult]:
    return service_results(month).filter(status=Status.PENDING)


def results_to_review(month: date) -> list[InstructionResult]:
    flagged = reduce(or_, (Q(flags__contains=flag.value) for flag in FLAGS_TO_REVIEW))
    rows = service_results(month).exclude(flags="").filter(flagged, reviews=None)
    earlier = Review.objects.filter(result__instruction__in=rows.values("instruction"))
    reviewed = {one.result.instruction_id: one.result for one in earlier.select_related("result")}
    return [
        one
        for one in rows
        if (seen := reviewed.get(one.instruction_id)) is None
        or not review_holds(reviewed=seen.outcome, current=one.outcome)
    ]


def is_settled(month: date, *, trust_earlier: bool = False) -> bool:
    """Tell whether the daily job has seen all of the month, and every change to it or before it.

    `trust_earlier` does not seek instructions with no result in earlier months. Their closings did,
    and one that was added since left a note of its change. Preparing and approving trust nothing.
    """
    days = Days.month_of(month)
    live = Contract.objects.filter(progress__case_first_day=None, first_day__lte=days.last)
    unsettled = Instruction.objects.filter(
        ~Exists(InstructionResult.objects.filter(instruction=OuterRef("pk"), is_current=True)),
        contract__progress__case_first_day=None,
        kind=Kind.SERVICE,
        cancelled=False,
        start__lt=start_of(days.period.end),
    )
    if trust_earlier:
        unsettled = unsettled.filter(start__gte=start_of(days.period.start))
    return not (
        InputChange.objects.filter(first_day__lte=days.last).exists()
        or StaleDays.objects.filter(first_day__lte=days.last).exists()
        or live.exclude(progress__settled_to__gte=days.last).exists()
        or unsettled.exists()
    )


def obstacles(month: date) -> list[Message]:
    found = []
    if not is_settled(month):
        found.append(
            Message(gettext_noop("Some results are missing or out of date: settle first."))
        )
    if count := len(results_to_review(month)):
        template = gettext_noop("Flagged instructions still to review: %(count)s.")
        found.append(Message(template, {"count": count}))
    return found
