"""Changing and ending people's roles. No side ever loses its last administrator."""

from collections.abc import Collection
from datetime import datetime
from typing import Any

from django.db import transaction
from django.db.models import QuerySet
from django.urls import reverse

from flex.access.models import MEMBERS, STAFF, Invitation, Member, StaffRole
from flex.access.people import lock_newcomer
from flex.access.roles import SYSTEM, Actor, Role, require
from flex.api.queries import people
from flex.audit.operations import audit
from flex.errors import Message, Refusal, gettext_noop
from flex.notifications.operations import notify
from flex.notifications.packing import pack
from flex.providers.models import Provider


class LastAdministrator(Refusal):
    pass


class InvalidRoles(Refusal):
    pass


def checked_roles(roles: Collection[str], among: tuple[Role, ...]) -> list[str]:
    """A member has exactly one role; staff have at least one."""
    known = [role.value for role in among if role in roles]
    if not known or len(known) != len(set(roles)) or (among == MEMBERS and len(known) > 1):
        raise InvalidRoles(gettext_noop("Choose among the roles that are offered."))
    return known


@transaction.atomic
def set_member_role(*, member: Member, role: str | None, now: datetime, by: Actor) -> None:
    """Change a colleague's role or, with `None`, remove them."""
    require(by, Role.PROVIDER_ADMINISTRATOR, provider_id=member.provider_id)
    roles = [] if role is None else checked_roles([role], MEMBERS)
    Provider.objects.select_for_update().get(pk=member.provider_id)
    if role != Role.PROVIDER_ADMINISTRATOR:
        if is_last_administrator(member.user_id, member.provider_id):
            raise _last_administrator()
        close_invitations_by(member.user_id, now)
    row = Member.objects.filter(pk=member.pk)
    changed = row.exclude(role=role).update(role=role) if role else row.delete()[0]
    if changed:
        _record(member.user, roles, by)


@transaction.atomic
def set_staff_roles(*, user: Any, roles: Collection[str], now: datetime, by: Actor) -> None:
    """Replace the roles of someone on the staff. With none, they leave it."""
    require(by, Role.ADMINISTRATOR)
    roles = checked_roles(roles, STAFF) if roles else []
    lock_staff()
    held = StaffRole.objects.filter(user=user)
    before = set(held.values_list("role", flat=True))
    if not before:
        raise InvalidRoles(gettext_noop("This person is not on the staff. Invite them first."))
    if Role.ADMINISTRATOR not in roles:
        if is_last_administrator(user.pk, None):
            raise _last_administrator()
        close_invitations_by(user.pk, now)
    if before != set(roles):
        held.delete()
        StaffRole.objects.bulk_create(StaffRole(user=user, role=role) for role in roles)
        _record(user, roles, by)


@transaction.atomic
def appoint_administrator(*, user: Any) -> None:
    """For the operator's own command line, which is how the first administrator comes to be."""
    if not user.is_active:
        raise InvalidRoles(gettext_noop("An inactive account cannot hold a role."))
    user = lock_newcomer(user, may_be_staff=True)
    if StaffRole.objects.get_or_create(user=user, role=Role.ADMINISTRATOR)[1]:
        audit("access.appointed", by=SYSTEM, subject=user, user=str(user.pk))


def lock_staff() -> None:
    list(StaffRole.objects.select_for_update().filter(role=Role.ADMINISTRATOR).order_by("pk"))


def is_last_administrator(user_id: Any, provider_id: int | None) -> bool:
    """Administrators whose accounts are inactive do not count as successors."""
    rows: QuerySet[Any] = (
        Member.objects.filter(provider_id=provider_id, role=Role.PROVIDER_ADMINISTRATOR)
        if provider_id
        else StaffRole.objects.filter(role=Role.ADMINISTRATOR)
    )
    users = [row.user for row in people(rows, user="user").select_related("user")]
    others = [user for user in users if user.pk != user_id]
    return len(others) < len(users) and not any(user.is_active for user in others)


def close_invitations_by(user_id: Any, now: datetime) -> None:
    """Keep a former administrator from coming back through an invitation of their own."""
    Invitation.objects.filter(invited_by_id=user_id, closed_at=None).update(closed_at=now)


def _last_administrator() -> Refusal:
    return LastAdministrator(
        gettext_noop("This is the last administrator. Make someone else an administrator first.")
    )


def _record(user: Any, roles: list[str], by: Actor) -> None:
    code = "access.roles_set" if roles else "access.removed"
    labels = [pack(Message("%(role)s", {"role": Role(role).label})) for role in roles]
    audit(code, by=by, subject=user, user=str(user.pk), roles=labels, role_codes=roles)
    notify(
        [user],
        subject=Message("Your access to the market has changed"),
        body=Message("An administrator changed your roles. The account menu shows them.")
        if roles
        else Message("An administrator ended your access. Your account remains."),
        url=reverse("flex:home"),
    )
