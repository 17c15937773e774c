from django.db.models import Exists, OuterRef, QuerySet

from flex.access.roles import Viewer, access_of
from flex.assets.models import Claim
from flex.metering.models import MeterDay


def visible_to(user: Viewer) -> QuerySet[MeterDay]:
    """Return all readings to staff, and to a provider the days of its confirmed right to a CPE."""
    access = access_of(user)
    if access.is_staff:
        return MeterDay.objects.all()
    if access.provider_id is None:
        return MeterDay.objects.none()
    rights = Claim.objects.filter(status=Claim.Status.CONFIRMED, asset__provider=access.provider_id)
    that_day = rights.filter(
        cpe=OuterRef("meter__cpe"), first_day__lte=OuterRef("day"), last_day__gte=OuterRef("day")
    )
    return MeterDay.objects.filter(Exists(that_day), meter__cpe__in=rights.values("cpe"))
