"""What Folga needs to know of a user, whatever the host's user model is."""

from typing import Any

from django.contrib.auth import get_user_model
from django.core.exceptions import PermissionDenied

from flex.access.models import Member, StaffRole
from flex.access.roles import Viewer
from flex.errors import Refusal, gettext_noop
from flex.privacy.models import Restriction
from flex.providers.models import Provider


class CannotJoin(Refusal):
    pass


def address_of(user: Any) -> str:
    return (getattr(user, user.get_email_field_name(), "") or "").lower()


def name_of(user: Any) -> str:
    return user.get_full_name() if hasattr(user, "get_full_name") else ""


def label_of(user: Any) -> str:
    return address_of(user) or user.get_username()


def lock_user(user: Viewer) -> Any:
    """Lock a user's row, so that two changes to one person's standing cannot cross."""
    if not (user.is_authenticated and user.is_active):
        raise PermissionDenied
    return get_user_model()._default_manager.select_for_update().get(pk=user.pk)


def lock_newcomer(user: Viewer, *, may_be_staff: bool = False) -> Any:
    """Lock a user who is free to take a role: one account acts for one party."""
    user = lock_user(user)
    is_staff = StaffRole.objects.filter(user_id=user.pk).exists()
    if Member.objects.filter(user_id=user.pk).exists() or (is_staff and not may_be_staff):
        raise CannotJoin(
            gettext_noop("This account already acts for a provider or for the operator.")
        )
    if Provider.objects.filter(applicant_id=user.pk, status=Provider.Status.APPLIED).exists():
        raise CannotJoin(gettext_noop("This account has an application under review."))
    if Restriction.objects.filter(user_id=user.pk).exists():
        raise CannotJoin(
            gettext_noop("The use of this account’s data is restricted. Its owner can lift that.")
        )
    return user
