"""The reviewer's operations (clause 2.6)."""

from datetime import datetime

from django.db import IntegrityError, transaction
from django.urls import reverse

from flex.access.models import MEMBERS, Member
from flex.access.roles import Actor, Role, require
from flex.audit.operations import audit
from flex.errors import Message, Refusal, gettext_noop
from flex.notifications.operations import notify
from flex.notifications.queries import members_of
from flex.providers.applications import under_review
from flex.providers.models import ApplicationQuestion, Provider
from flex.providers.operations import locked

Status = Provider.Status


class NifTaken(Refusal):
    pass


class NothingWritten(Refusal):
    pass


class WrongStanding(Refusal):
    pass


@transaction.atomic
def ask_question(*, provider: Provider, text: str, now: datetime, by: Actor) -> ApplicationQuestion:
    require(by, Role.REVIEWER)
    provider = under_review(provider)
    if not text.strip():
        raise NothingWritten(gettext_noop("Write the question."))
    question, is_new = provider.application_questions.get_or_create(
        text=text, answered_at=None, defaults={"asked_at": now}
    )
    if is_new:
        audit("provider.asked", by=by, subject=provider, provider=provider.pk)
        _tell_applicant(
            provider,
            Message("The operator has a question about your application"),
            Message("Please answer in the portal: %(question)s", {"question": text}),
        )
    return question


@transaction.atomic
def approve(*, provider: Provider, reason: str = "", now: datetime, by: Actor) -> None:
    """Register the provider, with its applicant as its first administrator."""
    require(by, Role.REVIEWER)
    provider = under_review(provider)
    _set(provider, Status.APPROVED, reason, now, by)
    if provider.applicant_id:
        role = Role.PROVIDER_ADMINISTRATOR
        Member.objects.create(user_id=provider.applicant_id, provider=provider, role=role)
    _tell_applicant(
        provider,
        Message("Your application was approved"),
        Message("You can now register assets, invite colleagues and bid in tenders."),
    )


@transaction.atomic
def reject(*, provider: Provider, reason: str, now: datetime, by: Actor) -> None:
    require(by, Role.REVIEWER)
    provider = under_review(provider)
    _set(provider, Status.REJECTED, reason, now, by)
    _tell_applicant(
        provider,
        Message("Your application was not approved"),
        Message("You may apply again. The operator’s reason: %(reason)s", {"reason": reason}),
    )


@transaction.atomic
def revoke(*, provider: Provider, reason: str, now: datetime, by: Actor) -> None:
    """Stop a provider's trading and free its NIF. Its contracts and its members stay."""
    require(by, Role.REVIEWER)
    provider = locked(provider)
    if provider.status != Status.APPROVED:
        raise WrongStanding(gettext_noop("Only an approved registration can be revoked."))
    _set(provider, Status.REVOKED, reason, now, by)
    _tell_members(
        provider,
        Message("Your registration was revoked"),
        Message("You can no longer bid. The operator’s reason: %(reason)s", {"reason": reason}),
    )


@transaction.atomic
def reinstate(*, provider: Provider, reason: str = "", now: datetime, by: Actor) -> None:
    require(by, Role.REVIEWER)
    provider = locked(provider)
    if provider.status != Status.REVOKED:
        raise WrongStanding(gettext_noop("Only a revoked registration can be restored."))
    _set(provider, Status.APPROVED, reason, now, by)
    _tell_members(
        provider, Message("Your registration was restored"), Message("You can bid again.")
    )


def _set(provider: Provider, status: str, reason: str, now: datetime, by: Actor) -> None:
    if status != Status.APPROVED and not reason.strip():
        raise NothingWritten(gettext_noop("Give the reason, which the provider will read."))
    provider.status, provider.decided_at, provider.decision_reason = status, now, reason
    try:
        with transaction.atomic():
            provider.save(update_fields=["status", "decided_at", "decision_reason"])
    except IntegrityError:
        raise NifTaken(
            gettext_noop(
                "An approved provider already has this NIF. If it is not the true holder, "
                "revoke its registration first."
            )
        ) from None
    audit(f"provider.{status}", by=by, subject=provider, provider=provider.pk)


def _tell_applicant(provider: Provider, subject: Message, body: Message) -> None:
    if provider.applicant:
        notify([provider.applicant], subject=subject, body=body, url=reverse("flex:application"))


def _tell_members(provider: Provider, subject: Message, body: Message) -> None:
    url = reverse("flex:own-provider")
    notify(members_of([provider.pk], *MEMBERS), subject=subject, body=body, url=url)
