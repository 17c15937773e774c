"""Applications, terms and invitations, made through their operations."""

from datetime import UTC, datetime

from django.contrib.auth import get_user_model
from django.utils import timezone
from django.utils.crypto import get_random_string

from flex.access.invitations import invite
from flex.access.roles import SYSTEM, Role
from flex.calendar.rules import day_at
from flex.notifications.letters import subject_of
from flex.notifications.models import Email
from flex.providers.applications import apply
from flex.providers.rules import Contact
from flex.terms.models import TermsVersion
from flex.terms.operations import publish_terms
from flex.terms.queries import in_force

# 5×9 + 0×8 + 1×7 + 9×6 + 6×5 + 4×4 + 8×3 + 4×2 = 184, and 11 − 184 mod 11 = 3.
NIF = "501964843"
NOW = datetime(2026, 4, 1, 10, tzinfo=UTC)  # The Wednesday before Good Friday.
CONTACT = Contact("Rua A, 1", "1000-001", "Lisboa", "Ana Teste", "ana@example.com", "210000000")
FORM = {
    "name": "Frio do Norte",
    "nif": "PT 501 964 843",
    "kind": "connected",
    **vars(CONTACT),
    "can_vary_load": "on",
    "consents": "on",
}


def a_person():
    address = f"{get_random_string(8).lower()}@example.org"
    return get_user_model().objects.create_user(address, address)


def an_application(user=None, *, now=NOW, **changes):
    terms = in_force(day_at(now))
    usual = {
        "name": "Frio do Norte",
        "nif": NIF,
        "kind": "connected",
        "contact": CONTACT,
        "can_vary_load": True,
        "consents": True,
        "accepted_terms": terms and terms.number,
    }
    return apply(**usual | changes, now=now, by=user or a_person())


def some_terms(*, now=NOW, **changes):
    usual = {
        "number": TermsVersion.objects.count() + 1,
        "applies_from": day_at(now),
        "text_pt": "Os termos.",
        "text_en": "The terms.",
        "summary_pt": "O resumo.",
        "summary_en": "The summary.",
    }
    return publish_terms(**usual | changes, now=now, by=SYSTEM)


def an_invitation(provider, address="new@example.org", *, roles=(Role.PROVIDER_VIEWER,), **given):
    """Return its token."""
    usual = {"language": "en", "now": timezone.now(), "by": SYSTEM}
    return invite(address=address, roles=roles, provider=provider, **usual | given)


def mails_to(address):
    return Email.objects.filter(address=address).order_by("pk")


def subjects_to(address):
    return [subject_of(one) for one in mails_to(address)]
