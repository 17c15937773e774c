from django.db.models import QuerySet

from flex.access.roles import Viewer, access_of
from tenders.reserves.days.models import MarketDay


def visible_to(user: Viewer) -> QuerySet[MarketDay]:
    """A day's terms, needs and prices are the same for staff and for every provider."""
    return MarketDay.objects.all() if access_of(user).roles else MarketDay.objects.none()
