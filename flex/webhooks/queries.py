from django.db.models import QuerySet

from flex.access.roles import Role, Viewer, access_of, restrict
from flex.webhooks.models import Delivery, Endpoint

LOG_READERS = (
    Role.PROVIDER_ADMINISTRATOR,
    Role.PROVIDER_OPERATOR,
    Role.DISPATCHER,
    Role.AUDITOR,
    Role.ADMINISTRATOR,
)


def visible_to(user: Viewer) -> QuerySet[Endpoint]:
    access = access_of(user)
    if not access.has(Role.PROVIDER_ADMINISTRATOR):
        return Endpoint.objects.none()
    return Endpoint.objects.filter(provider=access.provider_id).order_by("pk")


def deliveries_visible_to(user: Viewer) -> QuerySet[Delivery]:
    if not access_of(user).has(*LOG_READERS):
        return Delivery.objects.none()
    return restrict(Delivery.objects.all(), user, provider="endpoint__provider")
