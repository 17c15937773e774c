from django.db.models import QuerySet

from flex.access.roles import Viewer, restrict
from tenders.reserves.units.models import ReserveUnit


def visible_to(user: Viewer) -> QuerySet[ReserveUnit]:
    return restrict(ReserveUnit.objects.select_related("provider"), user, provider="provider")


def locked(unit: ReserveUnit) -> ReserveUnit:
    return ReserveUnit.objects.select_for_update().get(pk=unit.pk)
