"""Amending the terms and accepting them (clauses 8.2 and 8.3)."""

from datetime import date, datetime

from django.db import IntegrityError, transaction
from django.urls import reverse

from flex.access.roles import MEMBERS, STAFF, Actor, Role, require, user_id_of
from flex.audit.operations import audit
from flex.calendar.rules import LAST_DAY, day_at
from flex.errors import Message, Refusal, gettext_noop
from flex.notifications.operations import notify
from flex.notifications.queries import members_of, staff_with
from flex.providers.models import Provider
from flex.terms import queries
from flex.terms.models import TermsVersion


class InvalidTerms(Refusal):
    pass


class TermsSuperseded(Refusal):
    pass


@transaction.atomic
def publish_terms(
    *,
    number: int,
    applies_from: date,
    text_pt: str,
    text_en: str,
    summary_pt: str,
    summary_en: str,
    now: datetime,
    by: Actor,
) -> TermsVersion:
    """Publish the next version. Its author names its number, so a form sent twice makes one."""
    require(by, Role.ADMINISTRATOR)
    latest = TermsVersion.objects.select_for_update().first()
    if number != (latest.number if latest else 0) + 1:
        raise _published_meanwhile()
    earliest = max(day_at(now), latest.applies_from if latest else date.min)
    if not earliest <= applies_from <= LAST_DAY:
        raise InvalidTerms(
            gettext_noop("This version must apply from a day between %(first)s and %(last)s."),
            first=earliest,
            last=LAST_DAY,
        )
    if not all(text.strip() for text in (text_pt, text_en, summary_pt, summary_en)):
        raise InvalidTerms(gettext_noop("The terms and their summary need both languages."))
    try:
        version = TermsVersion.objects.create(
            number=number,
            applies_from=applies_from,
            published_at=now,
            text_pt=text_pt,
            text_en=text_en,
            summary_pt=summary_pt,
            summary_en=summary_en,
        )
    except IntegrityError:
        raise _published_meanwhile() from None
    audit("terms.published", by=by, subject=version, number=number, day=applies_from)
    _announce(version)
    return version


@transaction.atomic
def accept_terms(*, provider: Provider, version: TermsVersion, now: datetime, by: Actor) -> None:
    """Accept the version in force, or a coming one ahead of its day."""
    require(by, Role.PROVIDER_ADMINISTRATOR, provider_id=provider.pk)
    if version not in queries.current_and_coming(day_at(now)):
        raise TermsSuperseded(gettext_noop("A later version has replaced these terms."))
    _, is_new = provider.acceptances.get_or_create(
        version=version, defaults={"user_id": user_id_of(by), "accepted_at": now}
    )
    if is_new:
        audit(
            "terms.accepted", by=by, subject=provider, provider=provider.pk, number=version.number
        )


def _published_meanwhile() -> Refusal:
    return InvalidTerms(gettext_noop("Another version was published meanwhile. Read it first."))


def _announce(version: TermsVersion) -> None:
    providers = Provider.objects.filter(status=Provider.Status.APPROVED)
    waiting = Provider.objects.filter(status=Provider.Status.APPLIED).select_related("applicant")
    values = {"number": version.number, "day": version.applies_from}
    notify(
        [
            *members_of(list(providers.values_list("pk", flat=True)), *MEMBERS),
            *(one.applicant for one in waiting if one.applicant),
            *staff_with(*STAFF),
        ],
        subject=Message("Version %(number)s of the terms applies from %(day)s", values),
        body=Message(
            "From that day, a provider can bid only once one of its administrators has accepted "
            "it. The portal shows what changes."
        ),
        url=reverse("flex:terms-version", args=[version.number]),
    )
