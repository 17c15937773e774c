"""Inviting colleagues and staff."""

import secrets
from collections.abc import Collection
from datetime import datetime, timedelta

from django.conf import settings
from django.db import transaction
from django.urls import reverse

from flex.access import queries
from flex.access.models import MEMBERS, STAFF, Invitation, Member, StaffRole
from flex.access.operations import checked_roles, lock_staff
from flex.access.people import address_of, lock_newcomer
from flex.access.roles import Actor, Role, Viewer, require, user_id_of
from flex.audit.operations import audit
from flex.errors import Message, Refusal, gettext_noop
from flex.notifications.operations import email, notify
from flex.privacy.models import Consent
from flex.providers.models import Provider

VALID_FOR = timedelta(days=7)
MOST_IN_A_DAY = 50
REPEAT_AFTER = timedelta(minutes=1)


class CannotInvite(Refusal):
    pass


class InvitationUnusable(Refusal):
    pass


@transaction.atomic
def invite(
    *,
    address: str,
    roles: Collection[str],
    provider: Provider | None,
    language: str,
    now: datetime,
    by: Actor,
) -> str:
    """Invite to a provider or, with none, to the staff. Return the token, which is not stored.

    The answer never tells whether the address has an account elsewhere.
    """
    _require_administrator(by, provider.pk if provider else None)
    address = address.strip().lower()
    roles = checked_roles(roles, MEMBERS if provider else STAFF)
    _check_invitable(address, provider, now)
    Invitation.objects.filter(provider=provider, email=address, closed_at=None).update(
        closed_at=now
    )
    token = secrets.token_urlsafe(32)
    invitation = Invitation.objects.create(
        email=address,
        provider=provider,
        roles=roles,
        token_hash=queries.hash_of(token),
        invited_by_id=user_id_of(by),
        invited_at=now,
        expires_at=now + VALID_FOR,
    )
    audit("access.invited", by=by, subject=invitation, number=invitation.pk, roles=roles)
    email(
        address,
        subject=Message("An invitation to the local flexibility market"),
        body=Message(
            "%(party)s invites you to act for it in the market’s portal. Open the link by "
            "%(until)s, then sign in or create an account with this address.",
            {"party": party_of(invitation), "until": invitation.expires_at},
        ),
        url=reverse("flex:invitation", args=[token]),
        language=language,
    )
    return token


@transaction.atomic
def revoke_invitation(*, invitation: Invitation, now: datetime, by: Actor) -> None:
    _require_administrator(by, invitation.provider_id)
    if not Invitation.objects.filter(pk=invitation.pk, closed_at=None).update(closed_at=now):
        raise InvitationUnusable(gettext_noop("This invitation was already used or revoked."))
    audit("access.invitation_revoked", by=by, subject=invitation, number=invitation.pk)


@transaction.atomic
def accept_invitation(*, token: str, now: datetime, by: Viewer) -> None:
    """Take the roles, and with them consent to the processing of one's data."""
    waiting = queries.open_invitations(now).select_for_update()
    invitation = waiting.filter(token_hash=queries.hash_of(token)).first()
    if invitation is None:
        raise InvitationUnusable(gettext_noop("This invitation was used, revoked or has expired."))
    user = lock_newcomer(by, may_be_staff=invitation.provider_id is None)
    if address_of(user) != invitation.email:
        raise InvitationUnusable(gettext_noop("This invitation is for another e-mail address."))
    for role in invitation.roles:
        if invitation.provider_id:
            Member.objects.create(user=user, provider_id=invitation.provider_id, role=role)
        else:
            StaffRole.objects.get_or_create(user=user, role=role)
    Invitation.objects.filter(pk=invitation.pk).update(closed_at=now)
    Consent.objects.create(user=user, given_at=now)
    audit("access.joined", by=by, subject=invitation, number=invitation.pk)
    if invitation.invited_by:
        notify(
            [invitation.invited_by],
            subject=Message("Your invitation was accepted"),
            body=Message(
                "The person you invited on %(day)s has joined.", {"day": invitation.invited_at}
            ),
            url=reverse("flex:colleagues" if invitation.provider_id else "flex:staff"),
        )


def party_of(invitation: Invitation) -> str | Message:
    if invitation.provider:
        return invitation.provider.name
    return getattr(settings, "FOLGA_OPERATOR_NAME", "") or Message("The grid operator")


def _check_invitable(address: str, provider: Provider | None, now: datetime) -> None:
    if provider:
        Provider.objects.select_for_update().get(pk=provider.pk)
        colleagues = queries.members().filter(provider=provider)
        if any(address_of(one.user) == address for one in colleagues):
            raise CannotInvite(gettext_noop("This person is already one of your colleagues."))
    else:
        lock_staff()
    sent = Invitation.objects.filter(provider=provider)
    if sent.filter(email=address, closed_at=None, invited_at__gt=now - REPEAT_AFTER).exists():
        raise CannotInvite(gettext_noop("An invitation was sent to this address a moment ago."))
    if sent.filter(invited_at__gt=now - timedelta(days=1)).count() >= MOST_IN_A_DAY:
        raise CannotInvite(
            gettext_noop("At most %(most)s invitations can be sent in a day."), most=MOST_IN_A_DAY
        )


def _require_administrator(by: Actor, provider_id: int | None) -> None:
    role = Role.PROVIDER_ADMINISTRATOR if provider_id else Role.ADMINISTRATOR
    require(by, role, provider_id=provider_id)
