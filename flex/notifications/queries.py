from collections.abc import Iterable
from typing import Any

from django.conf import settings
from django.contrib.auth import get_user_model
from django.db.models import QuerySet

from flex.access.roles import MEMBERS, STAFF, Role, Viewer, access_of
from flex.api.queries import people
from flex.audit.models import AuditEntry
from flex.batches import batches
from flex.notifications.models import Email, LanguageChoice, Notice

FOLDER_BACKEND = "flex.notifications.backends.FolderBackend"


def members_of(provider_ids: Iterable[int], *roles: Role) -> QuerySet[Any]:
    """Return the providers' active users who hold one of the roles, or all if none is named."""
    return people(get_user_model()._default_manager.all()).filter(
        is_active=True,
        folga_member__provider_id__in=provider_ids,
        folga_member__role__in=roles or MEMBERS,
    )


def staff_with(*roles: Role) -> QuerySet[Any]:
    users = get_user_model()._default_manager.filter(is_active=True, folga_member=None)
    return people(users).filter(folga_roles__role__in=roles or STAFF).distinct()


def languages_of(user_ids: Iterable[int]) -> dict[int, str]:
    choices = LanguageChoice.objects.values_list("user_id", "language")
    return {pk: code for ids in batches(user_ids) for pk, code in choices.filter(user_id__in=ids)}


def visible_to(user: Viewer) -> QuerySet[Notice]:
    return Notice.objects.filter(user=user.pk) if user.is_authenticated else Notice.objects.none()


def unread_count(user: Viewer) -> int:
    return visible_to(user).filter(read_at=None).count()


def emails_visible_to(user: Viewer) -> QuerySet[Email]:
    return Email.objects.all() if access_of(user).has(Role.ADMINISTRATOR) else Email.objects.none()


def transport() -> str:
    """Return the Django e-mail backend that the queue hands its messages to."""
    return getattr(settings, "FOLGA_EMAIL_BACKEND", settings.EMAIL_BACKEND)


def outbox_is_readable() -> bool:
    """Tell whether staff may read what was sent: only in the demo, with no mail server."""
    return transport() == FOLDER_BACKEND and AuditEntry.objects.filter(code="demo.created").exists()
