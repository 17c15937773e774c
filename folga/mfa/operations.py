from typing import Any

from allauth.mfa import signals
from allauth.mfa.models import Authenticator
from django.conf import settings
from django.contrib.auth.models import User
from django.db import transaction
from django.dispatch import receiver
from django.http import HttpRequest

from flex.access.roles import Actor, Role, Viewer, access_of, require, user_id_of
from flex.audit.models import AuditEntry
from flex.audit.operations import audit
from flex.errors import Refusal, gettext_noop
from folga.account_mail import send_account_mail

PROVEN = "folga_mfa_proven"
"""In a session: the authenticator that it has shown a code of."""


class NothingToReset(Refusal):
    pass


def is_required_of(user: Viewer) -> bool:
    return (
        settings.FOLGA_STAFF_MFA
        and access_of(user).is_staff
        and not AuditEntry.objects.filter(code="demo.created").exists()
    )


def app_of(user: Viewer) -> int | None:
    """Return the id of a person's authenticator app, if they have one."""
    apps = Authenticator.objects.filter(user=user.pk, type=Authenticator.Type.TOTP)
    return apps.values_list("pk", flat=True).first()


@transaction.atomic
def reset_mfa(*, email: str, by: Actor) -> None:
    """Remove someone's app and recovery codes, so that they can set up new ones."""
    require(by, Role.ADMINISTRATOR)
    user = User.objects.filter(email__iexact=email, authenticator__isnull=False).first()
    if user is None:
        raise NothingToReset(gettext_noop("No account with that address has this verification."))
    if user.pk == user_id_of(by):
        raise NothingToReset(gettext_noop("Another administrator must reset your own."))
    Authenticator.objects.filter(user=user).delete()
    audit("access.mfa_reset", by=by, subject=user, user=str(user.pk))
    send_account_mail("totp_deactivated", user.email, {"user": user})


@receiver([signals.authenticator_added, signals.authenticator_used])
def _remember_proof(request: HttpRequest, user: User, **_: Any) -> None:
    request.session[PROVEN] = app_of(user)


@receiver([signals.authenticator_added, signals.authenticator_removed])
def _audit_change(signal: object, user: User, authenticator: Authenticator, **_: Any) -> None:
    if authenticator.type != Authenticator.Type.TOTP:
        return
    if signal is signals.authenticator_added:
        audit("access.mfa_on", by=user, subject=user, user=str(user.pk))
    else:
        audit("access.mfa_off", by=user, subject=user, user=str(user.pk))
