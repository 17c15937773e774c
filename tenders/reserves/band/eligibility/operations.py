import json
from collections.abc import Collection
from dataclasses import asdict
from datetime import datetime
from decimal import Decimal
from math import floor

from django.db import transaction
from django.urls import reverse

from flex.access.roles import Actor, Role, require, user_id_of
from flex.audit.operations import audit
from flex.calendar.rules import day_at
from flex.errors import gettext_noop
from flex.parameters.queries import parameters
from tenders.reserves.band.eligibility.models import BandAssessment
from tenders.reserves.days.errors import BadTerms
from tenders.reserves.days.notices import tell
from tenders.reserves.days.queries import MANAGERS
from tenders.reserves.rules import eligibility
from tenders.reserves.units.models import ReserveUnit
from tenders.reserves.units.queries import locked

ASSESSORS = (Role.REVIEWER, *MANAGERS)


@transaction.atomic
def assess_unit(
    *,
    unit: ReserveUnit,
    met: Collection[eligibility.Requirement],
    year: int,
    energy_mwh: Decimal,
    is_forecast: bool = False,
    test: eligibility.GenerationTest | None = None,
    now: datetime,
    by: Actor,
) -> BandAssessment:
    """Work out Pel and Pof from the loss-adjusted energy of the year that ends in May of `year`."""
    require(by, *ASSESSORS)
    unit, span, today = locked(unit), eligibility.measuring_year(year), day_at(now)
    if unit.retired_at or unit.activity != ReserveUnit.Activity.CONSUMPTION:
        raise BadTerms(gettext_noop("Only a consuming unit that is in the markets can offer band."))
    if span.last >= today and not is_forecast:
        raise BadTerms(gettext_noop("That measuring year is not over, so it needs a forecast."))
    power = eligibility.eligible_power(loss_adjusted_mwh=energy_mwh, span=span)
    values = parameters().reserves_on(today)
    found = eligibility.assess(met=met, eligible_mw=power, test=test, values=values)
    assessment = unit.band_assessments.create(
        met=sorted(met),
        year=year,
        energy_wh=int(energy_mwh * 10**6),
        is_forecast=is_forecast,
        generation_test=json.loads(json.dumps(asdict(test), default=str)) if test else None,
        eligible_w=floor(power * 10**6),
        max_w=max(floor(found.max_mw * 10**6), 0),
        unmet=list(found.unmet),
        assessed_at=now,
        user_id=user_id_of(by),
    )
    audit("band.assessed", by=by, subject=unit, unit=unit.code)
    tell(
        [unit],
        gettext_noop("%(unit)s is not eligible for regulation reserve band")
        if found.unmet
        else gettext_noop("%(unit)s is eligible for regulation reserve band"),
        gettext_noop(
            "The portal shows the assessment. Offers already sent are cleared against this one."
        ),
        reverse("tenders:reserve-unit", args=[unit.pk]),
        unit=unit.code,
    )
    return assessment
