from collections.abc import Iterator, Sequence

from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.utils import timezone
from django.utils.text import slugify
from django.utils.translation import gettext as _

from flex.access.guards import allow
from flex.access.roles import MEMBERS, STAFF, Role, access_of
from flex.assets.rules import Direction
from flex.calendar.rules import day_at, start_of
from flex.numbers import kilo
from flex.web import exports
from settlement.explanation.page import Explanation, request_of
from settlement.payments import queries as results
from settlement.payments.rules.outcomes import InstructionOutcome
from tenders.dispatch import queries as instructions
from tenders.dispatch.models import Instruction
from tenders.dispatch.rules import Kind


@allow(*STAFF, *MEMBERS)
def instruction(request: HttpRequest, pk: int, version: int | None = None) -> HttpResponse:
    found = _instruction(request, pk)
    explanation = _explanation(request, found, version)
    if explanation and explanation.barred_cpes:
        return barred(request, found, explanation.barred_cpes, cents=explanation.result.cents)
    if explanation and (kind := request.GET.get("export")) in exports.CONTENT_TYPES:
        name = slugify(f"{found.contract.code} {found.code} v{explanation.result.version}")
        return exports.download(_exported(explanation.outcome), name=name, kind=kind)
    versions = results.visible_to(request.user).filter(instruction=found).defer("explanation")
    title = _("Test %(code)s") if found.kind == Kind.TEST else _("Instruction %(code)s")
    state = explanation.state if explanation else found
    page = {
        "title": title % {"code": found.code},
        "instruction": found,
        "state": state,
        "day": day_at(state.start),
        "asked": request_of(found, Direction(found.contract.direction)),
        "has_ended": found.end <= timezone.now(),
        "explanation": explanation,
        "may_resolve": access_of(request.user).has(Role.SETTLER) and not found.declined,
        "versions": versions.select_related("run").order_by("-version"),
    }
    return render(request, "settlement/explanation/instruction.html", page)


@allow(*STAFF, *MEMBERS)
def baseline_part(request: HttpRequest, pk: int, version: int, number: int) -> HttpResponse:
    found = _instruction(request, pk)
    explanation = _explanation(request, found, version)
    if explanation is None or not 1 <= number <= len(explanation.parts):
        raise Http404
    if explanation.barred_cpes:
        return barred(request, found, explanation.barred_cpes, cents=explanation.result.cents)
    title = _("Baseline, part %(number)s of %(count)s")
    page = {
        "title": title % {"number": number, "count": len(explanation.parts)},
        "instruction": found,
        "explanation": explanation,
        "part": explanation.parts[number - 1],
    }
    return render(request, "settlement/explanation/part_page.html", page)


def barred(
    request: HttpRequest, found: Instruction, cpes: list[str], *, cents: int | None = None
) -> HttpResponse:
    """Stand in for a page that would show readings from outside the provider's rights."""
    title = _("Instruction %(code)s") % {"code": found.code}
    page = {"title": title, "instruction": found, "cpes": cpes, "cents": cents}
    return render(request, "settlement/explanation/barred.html", page)


def _instruction(request: HttpRequest, pk: int) -> Instruction:
    visible = instructions.visible_to(request.user)
    return get_object_or_404(visible.select_related("contract__provider"), pk=pk)


def _explanation(
    request: HttpRequest, found: Instruction, version: int | None
) -> Explanation | None:
    stored = results.visible_to(request.user).filter(instruction=found).select_related("run")
    if version is not None:
        result = get_object_or_404(stored, version=version)
    elif not found.cancelled and (current := stored.filter(is_current=True).first()):
        result = current
    else:
        return None
    result.instruction = found
    return Explanation(result, for_staff=access_of(request.user).is_staff)


def _exported(outcome: InstructionOutcome) -> Iterator[Sequence[object]]:
    yield [
        _("Start"),
        _("Asked (kW)"),
        _("Baseline, net import (kW)"),
        _("Measured, net import (kW)"),
        _("Target (kWh)"),
        _("Achieved (kWh)"),
        _("Counts (kWh)"),
    ]
    for row in outcome.quarter_hours:
        powers = (row.instructed_w, row.baseline_w, row.measured_w)
        energies = (row.target_wh, row.achieved_wh, row.valued_wh)
        yield [start_of(row.quarter), *map(kilo, powers + energies)]
