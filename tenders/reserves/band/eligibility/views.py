from decimal import Decimal
from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404
from django.utils import timezone
from django.utils.translation import gettext as _

from flex.access.guards import allow
from flex.calendar.rules import day_at
from flex.web import formats
from tenders.reserves.band.eligibility.forms import REQUIREMENTS, AssessmentForm
from tenders.reserves.band.eligibility.models import BandAssessment
from tenders.reserves.band.eligibility.operations import ASSESSORS, assess_unit
from tenders.reserves.band.eligibility.queries import assessments_of
from tenders.reserves.rules.eligibility import Requirement, measuring_year
from tenders.reserves.units import pages
from tenders.reserves.units.models import ReserveUnit
from tenders.reserves.units.queries import visible_to


def eligibility_section(request: HttpRequest, unit: ReserveUnit) -> pages.Section:
    title, found = _("Eligibility for regulation reserve band"), assessments_of([unit]).get(unit.pk)
    may_assess = pages.may(request, ASSESSORS) and not unit.retired_at
    actions = [pages.link(_("Assess eligibility"), "assess-unit", unit.pk)] if may_assess else []
    if not found:
        note = _("The operator has not assessed this unit, so it cannot offer band yet.")
        return pages.Section(title, note=note, actions=actions)
    energy = f"{formats.number(Decimal(found.energy_wh) / 10**6)}\xa0MWh"
    rows = [
        (_("Eligible"), pages.yes_or_no(found.is_eligible)),
        (_("Eligible power (Pel)"), pages.mw_of_watts(found.eligible_w)),
        (_("The most that it may offer (Pof)"), pages.mw_of_watts(found.max_w)),
        (formats.span(measuring_year(found.year)), energy),
        (_("It is a new site's forecast"), pages.yes_or_no(found.is_forecast)),
        *(
            (label, pages.yes_or_no(one not in found.unmet))
            for one, label in REQUIREMENTS.items()
            if found.generation_test or one != Requirement.GENERATION_TEST
        ),
        (_("Assessed on"), formats.when(found.assessed_at)),
    ]
    return pages.Section(title, rows, actions=actions)


@allow(*ASSESSORS)
def assess(request: HttpRequest, pk: int) -> HttpResponse:
    unit, now = get_object_or_404(visible_to(request.user), pk=pk), timezone.now()
    last, today = assessments_of([unit]).get(pk), day_at(now)
    options = _as_typed(last) if last else {"initial": {"year": today.year - (today.month < 6)}}
    return pages.step_page(
        request,
        title=_("Assess eligibility"),
        back=pages.link(unit.code, "reserve-unit", pk),
        form=pages.bound(request, AssessmentForm, **options),
        act=lambda data: assess_unit(unit=unit, **data, now=now, by=request.user),
    )


def _as_typed(last: BandAssessment) -> dict[str, Any]:
    initial = dict.fromkeys(last.met, True) | vars(last)
    initial["energy_mwh"] = Decimal(last.energy_wh) / 10**6
    if not (test := last.generation_test):
        return {"initial": initial}
    made, used = (
        map(Decimal, [test[f"reference_{name}"], *test[name]])
        for name in ("generation_mw", "consumption_mw")
    )
    initial["generates"] = "chp" if test["is_cogeneration"] else "own"
    rows = [{"generation": g, "consumption": c} for g, c in zip(made, used, strict=True)]
    return {"initial": initial, "rows": rows}
