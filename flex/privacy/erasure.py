"""What restriction and erasure do. The caller has locked the user and found no obstacle."""

from datetime import datetime
from typing import Any

from django.conf import settings
from django.db.models import CASCADE
from django.utils.crypto import get_random_string

from flex.access.models import Invitation, Member, StaffRole
from flex.access.operations import close_invitations_by
from flex.access.people import address_of
from flex.access.queries import members
from flex.access.roles import SYSTEM, Actor
from flex.api.operations import revoke_client
from flex.audit.operations import audit
from flex.notifications.operations import forget
from flex.privacy.models import DataRequest, Restriction
from flex.privacy.queries import sole_provider
from flex.providers.models import ApplicationQuestion, Provider
from flex.providers.rules import names_a_person

OWN_APPS = ("flex", "tenders", "settlement")
ERASED = "—"
_NO_CONTACT = {"contact_name": "", "contact_email": "", "phone": ""}
_NO_IDENTITY = {"name": ERASED, "nif": "", "address": "", "postal_code": "", "locality": ""}


def restrict(user: Any, now: datetime, by: Actor) -> None:
    """Keep the data but stop its use. With no role, the person gets no market e-mail."""
    _leave(user, now, by)
    Restriction.objects.get_or_create(user=user, defaults={"since": now})


def erase(user: Any, now: datetime, by: Actor) -> None:
    """Leave only a number, to which the audit trail and old bids still point."""
    alone = sole_provider(user)
    _leave(user, now, by)
    _erase_from_providers(user, alone)
    if address := address_of(user):
        Invitation.objects.filter(email=address).delete()
        Provider.objects.filter(contact_email__iexact=address).update(**_NO_CONTACT)
    requests = DataRequest.objects.filter(user=user)
    requests.filter(status=DataRequest.Status.OPEN).update(
        status=DataRequest.Status.GRANTED, decided_at=now
    )
    requests.update(detail="", reason="")
    forget(user)
    _delete_belongings(user)
    _anonymise(user)
    audit("privacy.erased", by=by, subject=user, user=str(user.pk))


def _leave(user: Any, now: datetime, by: Actor) -> None:
    """End the person's roles, and whatever registration has nobody else to act for it."""
    closing = list(Provider.objects.filter(applicant=user, status=Provider.Status.APPLIED))
    for provider in filter(None, [*closing, sole_provider(user)]):
        for client in provider.api_clients.filter(revoked_at=None):
            revoke_client(client=client, now=now, by=SYSTEM)
        if provider.status == Provider.Status.REVOKED:
            continue  # Reviewers must still see that, should its NIF apply again.
        provider.status, provider.decided_at = Provider.Status.WITHDRAWN, now
        provider.save(update_fields=["status", "decided_at"])
        audit("provider.withdrew", by=by, subject=provider, provider=provider.pk)
    close_invitations_by(user.pk, now)
    Member.objects.filter(user=user).delete()
    StaffRole.objects.filter(user=user).delete()


def _erase_from_providers(user: Any, alone: Provider | None) -> None:
    ApplicationQuestion.objects.filter(provider__applicant=user).delete()
    unstaffed = Provider.objects.filter(applicant=user).exclude(pk__in=members().values("provider"))
    for provider in filter(None, [*unstaffed, alone]):
        identity = _NO_IDENTITY if names_a_person(provider.nif) else {}
        Provider.objects.filter(pk=provider.pk).update(
            **_NO_CONTACT, **identity, decision_reason=""
        )


def _delete_belongings(user: Any) -> None:
    """Delete what would go with the user's row, in Folga's apps and those the project lists."""
    erasable = {*OWN_APPS, *getattr(settings, "FOLGA_ERASED_APPS", ())}
    for relation in user._meta.get_fields(include_hidden=True):
        if getattr(relation, "on_delete", None) is CASCADE:
            model = relation.related_model
            if model._meta.app_label in erasable:
                model._base_manager.filter(**{relation.field.name: user}).delete()


def _anonymise(user: Any) -> None:
    alias = f"erased-{get_random_string(12).lower()}"
    address_field = user.get_email_field_name()
    cleared = {"first_name": "", "last_name": "", "last_login": None, "is_active": False}
    cleared |= {address_field: ""}
    # A host's user may be named by its address, which must then stay unique.
    is_address = address_field == user.USERNAME_FIELD
    cleared |= {user.USERNAME_FIELD: f"{alias}@erased.invalid" if is_address else alias}
    for field in user._meta.concrete_fields:
        if field.name in cleared:
            setattr(user, field.name, cleared[field.name])
    user.set_unusable_password()
    user.save()
