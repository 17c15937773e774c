"""A user's roles, and the two checks that are built on them: `require` and `restrict`."""

from dataclasses import dataclass
from enum import Enum
from typing import Final, TypeAlias, TypeVar

from django.contrib.auth.base_user import AbstractBaseUser
from django.contrib.auth.models import AnonymousUser
from django.core.exceptions import PermissionDenied
from django.db.models import Model, QuerySet

from flex.access.models import MEMBERS, STAFF, Member, Role, StaffRole
from flex.compiled import Blank, compiled

__all__ = [
    "MEMBERS",
    "STAFF",
    "SYSTEM",
    "Access",
    "Actor",
    "Role",
    "Viewer",
    "access_of",
    "require",
    "restrict",
    "user_id_of",
]


class _System(Enum):
    SYSTEM = "system"


SYSTEM: Final = _System.SYSTEM
"""The operator's own commands and jobs, which may do anything."""

Viewer: TypeAlias = AbstractBaseUser | AnonymousUser
Actor: TypeAlias = Viewer | _System
M = TypeVar("M", bound=Model)


@dataclass(frozen=True)
class Access:
    roles: frozenset[str] = frozenset()
    provider_id: int | None = None

    def has(self, *roles: Role) -> bool:
        """Tell whether any of these roles is held."""
        return not self.roles.isdisjoint(roles)

    @property
    def is_staff(self) -> bool:
        return self.has(*STAFF)


def access_of(user: Viewer) -> Access:
    """Return what a user may do. It is read once for each user object, so once a request."""
    if not (user.is_authenticated and user.is_active):
        return Access()
    if "_folga_access" not in user.__dict__:
        user.__dict__["_folga_access"] = _stored_access(user.pk)
    return user.__dict__["_folga_access"]


@compiled
def _member() -> QuerySet[Member]:
    return Member.objects.filter(user=Blank(Member, "user"))


def _stored_access(user_id: int) -> Access:
    # A provider's member never acts as staff, whatever roles were granted.
    if member := _member(user=user_id):
        return Access(frozenset({member.role}), member.provider_id)
    roles = StaffRole.objects.filter(user_id=user_id).values_list("role", flat=True)
    return Access(frozenset(roles))


def require(actor: Actor, *roles: Role, provider_id: int | None = None) -> None:
    """Deny an actor who has none of the roles, or who is a member of another provider."""
    if actor is SYSTEM:
        return
    access = access_of(actor)
    if not access.has(*roles) or access.provider_id not in (None, provider_id):
        raise PermissionDenied


def restrict(rows: QuerySet[M], user: Viewer, *, provider: str | None) -> QuerySet[M]:
    """Return all rows to staff, its own to a provider's member, and none to anyone else.

    `provider` is the lookup from a row to its provider, or None if the rows are for staff alone.
    """
    access = access_of(user)
    if access.is_staff:
        return rows
    if provider is not None and access.provider_id is not None:
        return rows.filter(**{provider: access.provider_id})
    return rows.none()


def user_id_of(actor: Actor) -> int | None:
    return None if actor is SYSTEM else actor.pk
