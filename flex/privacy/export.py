"""What is held about one person, for them to read or take elsewhere (GDPR, articles 15 and 20)."""

from typing import Any

from django.db.models import Q

from flex.access.models import Invitation
from flex.access.people import address_of, name_of
from flex.access.roles import access_of
from flex.audit.models import AuditEntry
from flex.notifications.models import Email, Notice
from flex.notifications.queries import languages_of
from flex.privacy.models import Consent, DataRequest, Restriction
from flex.providers.models import ApplicationQuestion, Provider
from flex.terms.models import TermsAcceptance


def personal_data(user: Any) -> dict[str, Any]:
    """Leave out what is the provider's rather than the person's, such as prices and readings."""
    address = address_of(user)
    questions = ApplicationQuestion.objects.filter(provider__applicant=user)
    listed = {
        "consents": Consent.objects.filter(user=user).values("given_at"),
        "restrictions": Restriction.objects.filter(user=user).values("since"),
        "requests": DataRequest.objects.filter(user=user).values(
            "kind", "detail", "requested_at", "status", "decided_at", "reason"
        ),
        "applications": Provider.objects.filter(applicant=user).values(
            "name", "nif", "kind", "applied_at", "status"
        ),
        "application_questions": questions.values("text", "asked_at", "answer", "answered_at"),
        "contact_of": Provider.objects.filter(_names_as_contact(user)).values(
            "name", "contact_name", "contact_email", "phone", "address", "postal_code", "locality"
        ),
        "terms_accepted": TermsAcceptance.objects.filter(user=user).values(
            "version__number", "accepted_at"
        ),
        "invitations": Invitation.objects.filter(email=address).values("roles", "invited_at"),
        "emails": Email.objects.filter(address__iexact=address).values("created_at"),
        "actions": AuditEntry.objects.filter(user=user).values("at", "code"),
    }
    notices = [
        {"created_at": one.created_at, "subject": one.subject_text, "body": one.body_text}
        for one in Notice.objects.filter(user=user).order_by("pk")
    ]
    rows = {name: list(found.order_by("pk")) for name, found in listed.items()}
    return {"account": _account(user), **rows, "notices": notices}


def _account(user: Any) -> dict[str, Any]:
    access = access_of(user)
    provider = Provider.objects.filter(pk=access.provider_id or 0).first()
    return {
        "email": address_of(user),
        "name": name_of(user),
        "language": languages_of([user.pk]).get(user.pk),
        "created_at": getattr(user, "date_joined", None),
        "last_sign_in": user.last_login,
        "roles": sorted(access.roles),
        "provider": provider.name if provider else None,
    }


def _names_as_contact(user: Any) -> Q:
    """An application's contact is its applicant's own entry until the provider has members."""
    by_address = Q(contact_email__iexact=address_of(user), members__user=user)
    theirs = Provider.objects.filter(by_address | Q(applicant=user, members=None))
    return Q(pk__in=theirs)
