from collections.abc import Sequence
from dataclasses import replace
from datetime import date
from typing import Any

from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.utils.translation import gettext, gettext_lazy
from django.views.decorators.http import require_safe

from baseline.rules.programme import Discrepancy, Fault
from flex.access.guards import allow
from flex.access.roles import MEMBERS, STAFF, Viewer
from flex.batches import grouped
from flex.calendar.rules import Days, Period, stretches
from flex.programmes import queries as programmes
from flex.programmes.charts import programme_figure
from flex.programmes.rules import Programme
from flex.web import formats
from settlement.discrepancies.comparison import side_by_side
from settlement.earnings.availability import day_rows
from settlement.payments.queries import days_visible_to

FAULTS = {
    Fault.UNTRUE: gettext_lazy("Differed when sent"),
    Fault.STALE: gettext_lazy("Out of date at the instruction"),
    Fault.UNDECLARED: gettext_lazy("Nothing declared"),
}


@allow(*STAFF, *MEMBERS)
@require_safe
def discrepancy(request: HttpRequest, pk: int, day: str) -> HttpResponse:
    results = days_visible_to(request.user).filter(is_current=True, forfeited=True)
    result = get_object_or_404(results, contract=pk, day=_day(day))
    by_cpe = grouped((one.cpe, one) for one in result.outcome.discrepancies)
    names = dict(result.contract.assets.values_list("cpe", "name"))
    (row,) = day_rows([result.outcome], request.user)
    causes = grouped((cpe, rest) for cpe, *rest in row.discrepancies)
    context = {
        "title": gettext("Programme discrepancy on %(day)s") % {"day": formats.day(result.day)},
        "result": result,
        "assets": [
            {"cpe": cpe, "name": names.get(cpe, ""), "causes": causes[cpe]}
            | _compared(request.user, cpe, result.day, found, is_shown=row.shows(cpe))
            for cpe, found in by_cpe.items()
        ],
    }
    return render(request, "settlement/discrepancies/day.html", context)


def _day(text: str) -> date:
    try:
        return date.fromisoformat(text)
    except ValueError:
        raise Http404 from None


def _compared(
    user: Viewer, cpe: str, day: date, found: Sequence[Discrepancy], *, is_shown: bool
) -> dict[str, Any]:
    versions = programmes.covering(programmes.visible_to(user), [cpe], Days(day, day))
    lines = side_by_side(day, Programme(one.as_version() for one in versions), found)
    if not is_shown:
        lines = [replace(line, reference_w=None) for line in lines]
    curves = {
        gettext("Declared by the provider"): [line.declared_w for line in lines],
        gettext("Market reference"): [line.reference_w for line in lines],
    }
    shaded = stretches(one.quarter for one in found)
    return {
        "figure": programme_figure(Period.of_day(day), curves, shaded),
        "faulty": [(line, FAULTS[line.fault]) for line in lines if line.fault],
        "lines": [(line, line.fault and FAULTS[line.fault]) for line in lines],
    }
