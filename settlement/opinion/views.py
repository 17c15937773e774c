from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.utils.translation import gettext as _

from baseline.rules.opinion import LEAST_DAYS, Opinion
from flex.access.guards import allow
from flex.access.roles import STAFF
from flex.assets.rules import Direction
from flex.numbers import divide
from settlement.explanation.chart import opinion_figure
from settlement.opinion.queries import opinion_on
from settlement.payments.queries import visible_to
from settlement.payments.rules.outcomes import InstructionOutcome, Status


@allow(*STAFF)
def opinion(request: HttpRequest, pk: int) -> HttpResponse:
    settled = visible_to(request.user).filter(is_current=True, status=Status.SETTLED)
    result = get_object_or_404(settled.select_related("instruction__contract"), instruction=pk)
    instruction = result.instruction
    page = {"title": _("Second opinion"), "instruction": instruction, "least_days": LEAST_DAYS}
    page["is_stale"] = result.instruction_version != instruction.version
    if not page["is_stale"] and (found := opinion_on(instruction)):
        page |= _compared(result.outcome, found, Direction(instruction.contract.direction))
    return render(request, "settlement/opinion/opinion.html", page)


def _compared(
    outcome: InstructionOutcome, found: Opinion, direction: Direction
) -> dict[str, object]:
    rows = list(
        zip(outcome.quarter_hours, found.estimate_w, found.low_w, found.high_w, strict=True)
    )
    moved_w = sum(estimate - row.measured_w for row, estimate, _low, _high in rows)
    return {
        "opinion": found,
        "rows": rows,
        "figure": opinion_figure(outcome, found),
        "asked_wh": sum(row.target_wh for row in outcome.quarter_hours),
        "delivered_wh": sum(row.delivered_wh for row in outcome.quarter_hours),
        "opinion_wh": divide(direction.sign * moved_w, 4),
        "outside": sum(not low <= row.baseline_w <= high for row, _w, low, high in rows),
    }
