from typing import TypeVar

from django.db.models import Model, QuerySet

from flex.access.roles import Role, Viewer, access_of
from flex.api.models import ApiClient

MANAGERS = (Role.PROVIDER_ADMINISTRATOR, Role.ADMINISTRATOR)
M = TypeVar("M", bound=Model)


def visible_to(user: Viewer) -> QuerySet[ApiClient]:
    """Return a provider's clients to its administrators, and the operator's to the market's."""
    access = access_of(user)
    if not access.has(*MANAGERS):
        return ApiClient.objects.none()
    return ApiClient.objects.filter(provider=access.provider_id)


def people(rows: QuerySet[M], *, user: str = "") -> QuerySet[M]:
    """Leave out API clients' service users. `user` is the lookup from a row to its user, if any."""
    return rows.filter(**{f"{user}__folga_api_client__isnull".removeprefix("__"): True})
