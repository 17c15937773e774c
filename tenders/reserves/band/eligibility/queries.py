from collections.abc import Iterable

from flex.calendar.rules import Days
from tenders.reserves.band.contracts.queries import most_held_tenths
from tenders.reserves.band.eligibility.models import BandAssessment
from tenders.reserves.tertiary.rules import TENTH_W
from tenders.reserves.units.models import ReserveUnit


def assessments_of(units: Iterable[ReserveUnit]) -> dict[int, BandAssessment]:
    """Return the one that counts, by unit's id."""
    rows = BandAssessment.objects.filter(unit__in=[unit.pk for unit in units]).order_by("pk")
    return {row.unit_id: row for row in rows}


def limits_tenths(units: Iterable[ReserveUnit], days: Days) -> dict[int, int]:
    """Return what each eligible unit may offer, by its id: Pof, less the band that it holds."""
    held = most_held_tenths(days)
    return {
        pk: max(assessment.max_w // TENTH_W - held[pk], 0)
        for pk, assessment in assessments_of(u for u in units if not u.retired_at).items()
        if assessment.is_eligible
    }
