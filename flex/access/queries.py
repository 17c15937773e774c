from datetime import datetime
from hashlib import sha256
from typing import Any

from django.contrib.auth import get_user_model
from django.db.models import QuerySet

from flex.access.models import Invitation, Member, StaffRole
from flex.access.roles import Viewer, access_of, restrict
from flex.api.queries import people


def members() -> QuerySet[Member]:
    """Return the people who act for providers, which leaves out their API clients."""
    return people(Member.objects.select_related("user"), user="user")


def members_visible_to(user: Viewer) -> QuerySet[Member]:
    return restrict(members(), user, provider="provider")


def staff_visible_to(user: Viewer) -> QuerySet[Any]:
    roles = restrict(StaffRole.objects.all(), user, provider=None)
    return people(get_user_model()._default_manager.filter(pk__in=roles.values("user")))


def open_invitations(now: datetime) -> QuerySet[Invitation]:
    return Invitation.objects.filter(closed_at=None, expires_at__gt=now)


def invitations_visible_to(user: Viewer) -> QuerySet[Invitation]:
    """Return the invitations to the user's own side: their provider's, or the staff's."""
    access = access_of(user)
    rows = Invitation.objects.filter(provider=access.provider_id)
    return rows if access.roles else rows.none()


def hash_of(token: str) -> str:
    return sha256(token.encode()).hexdigest()
