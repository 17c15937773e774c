from datetime import date
from importlib import import_module
from typing import Any

from django.apps import apps
from django.db.models import QuerySet

from flex.access.models import Member
from flex.access.operations import is_last_administrator
from flex.access.queries import members
from flex.access.roles import Role, Viewer, access_of
from flex.audit.models import AuditEntry
from flex.errors import Message
from flex.privacy.models import Consent, DataRequest, Restriction
from flex.providers.models import Provider

READERS = (Role.ADMINISTRATOR, Role.AUDITOR)


def visible_to(user: Viewer) -> QuerySet[DataRequest]:
    if access_of(user).has(*READERS):
        return DataRequest.objects.select_related("user")
    return requests_of(user)


def requests_of(user: Any) -> QuerySet[DataRequest]:
    return DataRequest.objects.filter(user_id=user.pk)


def latest_consent(user: Any) -> Consent | None:
    return Consent.objects.filter(user_id=user.pk).order_by("pk").last()


def is_restricted(user: Any) -> bool:
    return Restriction.objects.filter(user_id=user.pk).exists()


def is_erased(user: Any) -> bool:
    about = AuditEntry.objects.filter(subject_type=user._meta.label_lower, subject_id=str(user.pk))
    return about.filter(code="privacy.erased").exists()


def sole_provider(user: Any) -> Provider | None:
    """Return the provider for which nobody else acts."""
    member = Member.objects.filter(user=user).select_related("provider").first()
    if member is None or members().filter(provider=member.provider).exclude(user=user).exists():
        return None
    return member.provider


def obstacles(user: Any, today: date) -> list[Message]:
    """Say why a person's data cannot be erased or put out of use today, if it cannot."""
    found = []
    alone = sole_provider(user)
    member = Member.objects.filter(user=user).first()
    if not alone and is_last_administrator(user.pk, member.provider_id if member else None):
        found.append(Message("The person is the last administrator, and must name another first."))
    if apps.is_installed("tenders"):  # A layer above this one, so it is found by name.
        found += import_module("tenders.personal_data").obstacles(user.pk, alone, today)
    return found
