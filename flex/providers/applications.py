"""The applicant's operations (clauses 2.4 to 2.6, 8.1.3 and 8.3)."""

from dataclasses import asdict
from datetime import datetime

from django.core.exceptions import PermissionDenied
from django.db import transaction
from django.urls import reverse

from flex.access.people import lock_newcomer
from flex.access.roles import Role, Viewer
from flex.audit.operations import audit
from flex.calendar.queries import calendar
from flex.calendar.rules import day_at
from flex.errors import Message, Refusal, gettext_noop
from flex.notifications.operations import notify
from flex.notifications.queries import staff_with
from flex.parameters.queries import parameters
from flex.privacy.models import Consent
from flex.providers.models import ApplicationQuestion, Provider
from flex.providers.operations import locked
from flex.providers.rules import Contact, checked_nif
from flex.terms import queries as terms


class IncompleteApplication(Refusal):
    pass


class TermsChanged(Refusal):
    pass


class NotUnderReview(Refusal):
    pass


class AlreadyAnswered(Refusal):
    pass


@transaction.atomic
def apply(
    *,
    name: str,
    nif: str,
    kind: str,
    contact: Contact,
    can_vary_load: bool,
    consents: bool,
    accepted_terms: int | None,
    now: datetime,
    by: Viewer,
) -> Provider:
    """Open an application. It says nothing of others that give the same NIF: staff see those."""
    user = lock_newcomer(by)
    if not (can_vary_load and consents and kind in Provider.Kind.values):
        raise IncompleteApplication(
            gettext_noop("An application needs the kind of entity, the declaration and consent.")
        )
    today = day_at(now)
    version = terms.in_force(today)
    if accepted_terms != (version.number if version else None):
        raise TermsChanged(gettext_noop("The terms have changed. Read them, and accept again."))
    days = parameters().market_on(today).registration_working_days
    provider = Provider.objects.create(
        name=name,
        nif=checked_nif(nif),
        kind=kind,
        applicant_id=user.pk,
        applied_at=now,
        decision_due=calendar().add_working_days(today, days),
        **asdict(contact),
    )
    Consent.objects.create(user_id=user.pk, given_at=now)
    if version:
        provider.acceptances.create(version=version, user_id=user.pk, accepted_at=now)
    audit("provider.applied", by=by, subject=provider, provider=provider.pk)
    due = {"due": provider.decision_due}
    notify(
        [user],
        subject=Message("We have received your application"),
        body=Message("The operator will decide by %(due)s, and may ask you questions first.", due),
        url=reverse("flex:application"),
    )
    _tell_reviewers(provider, gettext_noop("Application %(number)s awaits review"))
    return provider


@transaction.atomic
def answer_question(
    *, question: ApplicationQuestion, answer: str, now: datetime, by: Viewer
) -> None:
    provider = _own(question.provider, by)
    if not answer.strip():
        raise IncompleteApplication(gettext_noop("Write an answer."))
    waiting = provider.application_questions.filter(pk=question.pk, answered_at=None)
    if not waiting.update(answer=answer, answered_at=now):
        raise AlreadyAnswered(gettext_noop("This question has already been answered."))
    audit("provider.answered", by=by, subject=provider, provider=provider.pk)
    _tell_reviewers(provider, gettext_noop("Application %(number)s has a new answer"))


@transaction.atomic
def withdraw_application(*, provider: Provider, now: datetime, by: Viewer) -> None:
    provider = _own(provider, by)
    provider.status, provider.decided_at = Provider.Status.WITHDRAWN, now
    provider.save(update_fields=["status", "decided_at"])
    audit("provider.withdrew", by=by, subject=provider, provider=provider.pk)


def under_review(provider: Provider) -> Provider:
    """Lock an application that is still open, or refuse."""
    provider = locked(provider)
    if provider.status != Provider.Status.APPLIED:
        raise NotUnderReview(gettext_noop("This application is no longer under review."))
    return provider


def _own(provider: Provider, by: Viewer) -> Provider:
    if not by.is_authenticated or provider.applicant_id != by.pk:
        raise PermissionDenied
    return under_review(provider)


def _tell_reviewers(provider: Provider, subject: str) -> None:
    # By number, not by name: these notices must not outlive an erasure of the applicant's data.
    notify(
        staff_with(Role.REVIEWER),
        subject=Message(subject, {"number": provider.pk}),
        body=Message("The decision is due by %(due)s.", {"due": provider.decision_due}),
        url=reverse("flex:provider", args=[provider.pk]),
    )
