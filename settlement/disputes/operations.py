from collections.abc import Collection, Sequence
from datetime import datetime
from typing import Any

from django.core.files import File
from django.db import transaction

from flex.access.roles import SYSTEM, Actor, Role, access_of, require, user_id_of
from flex.audit.operations import audit
from flex.errors import Message, Refusal, gettext_noop
from flex.notifications.operations import notify
from flex.notifications.queries import members_of, staff_with
from flex.uploads.operations import store_document
from flex.webhooks.operations import publish
from settlement.disputes.audit_codes import WORDING
from settlement.disputes.models import Dispute
from settlement.statements.kinds import kind_of
from settlement.statements.models import Line
from settlement.statements.queries import history_of

CLAIMANTS = (Role.PROVIDER_ADMINISTRATOR, Role.PROVIDER_OPERATOR)
MOST_LETTERS = 10_000
MOST_FILES = 5


class NotContestable(Refusal):
    pass


class NoLongerCorrectable(Refusal):
    pass


class DisputeClosed(Refusal):
    pass


class InvalidMessage(Refusal):
    pass


class NothingToCorrect(Refusal):
    pass


def may_be_contested(line: Line) -> bool:
    """Tell whether a line is the latest issued word on its item."""
    return history_of(line).last() == line


@transaction.atomic
def open_dispute(
    *, line: Line, text: str, attachments: Sequence["File[Any]"] = (), now: datetime, by: Actor
) -> Dispute:
    """Contest a line. If it is already contested, the text joins that dispute."""
    require(by, *CLAIMANTS, provider_id=line.statement.provider_id)
    Line.objects.select_for_update().get(pk=line.pk)
    if dispute := line.disputes.filter(status=Dispute.Status.OPEN).first():
        return answer_dispute(dispute=dispute, text=text, attachments=attachments, now=now, by=by)
    if not may_be_contested(line):
        raise NotContestable(
            gettext_noop("Only the latest issued line that states an amount can be contested.")
        )
    _check_correctable(line, now)
    dispute = Dispute.objects.create(line=line, opened_at=now)
    _write(dispute, "opened", text, attachments, now, by)
    return dispute


@transaction.atomic
def answer_dispute(
    *,
    dispute: Dispute,
    text: str,
    attachments: Sequence["File[Any]"] = (),
    now: datetime,
    by: Actor,
) -> Dispute:
    require(by, Role.SETTLER, *CLAIMANTS, provider_id=dispute.line.statement.provider_id)
    dispute = _open(dispute)
    if not _repeats_the_last(dispute, text, attachments, by):
        _write(dispute, "answered", text, attachments, now, by)
    return dispute


@transaction.atomic
def uphold_dispute(
    *, dispute: Dispute, text: str, remedies: Collection[str] = (), now: datetime, by: Actor
) -> Dispute:
    """Apply the remedies and settle again. Unless that changes the amount, nothing is kept.

    No amount is ever typed in: the correction is the difference between two results.
    """
    require(by, Role.SETTLER)
    dispute = _open(dispute)
    line, kind = dispute.line, kind_of(dispute.line.statement.kind)
    _check_correctable(line, now)
    if not set(remedies) <= kind.remedies(line).keys():
        raise NothingToCorrect(gettext_noop("One of these remedies no longer applies."))
    kind.remedy(line, remedies, reason=_checked(text), now=now, by=by)
    cents, latest = kind.current_cents(line), history_of(line).last() or line
    dispute.corrects = latest if cents != latest.after_cents else None
    if cents == line.after_cents:
        template = gettext_noop(
            "The amount would stay as it is, so there is nothing to correct. "
            "Choose a remedy or correct the data first, or else reject the dispute."
        )
        raise NothingToCorrect(template)
    return _close(dispute, Dispute.Status.UPHELD, text, now, by)


@transaction.atomic
def reject_dispute(*, dispute: Dispute, text: str, now: datetime, by: Actor) -> Dispute:
    require(by, Role.SETTLER)
    return _close(_open(dispute), Dispute.Status.REJECTED, text, now, by)


@transaction.atomic
def withdraw_dispute(
    *,
    dispute: Dispute,
    text: str,
    attachments: Sequence["File[Any]"] = (),
    now: datetime,
    by: Actor,
) -> Dispute:
    require(by, *CLAIMANTS, provider_id=dispute.line.statement.provider_id)
    return _close(_open(dispute), Dispute.Status.WITHDRAWN, text, now, by, attachments)


def _check_correctable(line: Line, now: datetime) -> None:
    if why := kind_of(line.statement.kind).claim_obstacle(line, now):
        raise NoLongerCorrectable(why.template, **why.values)


def _open(dispute: Dispute) -> Dispute:
    current = Dispute.objects.select_for_update().get(pk=dispute.pk)
    if current.status != Dispute.Status.OPEN:
        raise DisputeClosed(gettext_noop("This dispute is already closed."))
    return current


def _close(
    dispute: Dispute,
    status: str,
    text: str,
    now: datetime,
    by: Actor,
    attachments: Sequence["File[Any]"] = (),
) -> Dispute:
    dispute.status, dispute.closed_at = status, now
    dispute.save()
    _write(dispute, str(status), text, attachments, now, by)
    return dispute


def _checked(text: str) -> str:
    if not 0 < len(text.strip()) <= MOST_LETTERS:
        template = gettext_noop("Write a message of at most %(limit)s characters.")
        raise InvalidMessage(template, limit=MOST_LETTERS)
    return text.strip()


def _repeats_the_last(
    dispute: Dispute, text: str, attachments: Sequence["File[Any]"], by: Actor
) -> bool:
    last = dispute.messages.last()
    return (
        last is not None
        and (last.user_id, last.text) == (user_id_of(by), text.strip())
        and sorted(one.size for one in last.documents.all())
        == sorted(one.size for one in attachments)
    )


def _write(
    dispute: Dispute,
    event: str,
    text: str,
    attachments: Sequence["File[Any]"],
    now: datetime,
    by: Actor,
) -> None:
    if len(attachments) > MOST_FILES:
        raise InvalidMessage(gettext_noop("Attach at most %(limit)s files."), limit=MOST_FILES)
    statement = dispute.line.statement
    from_operator = event != "opened" and (by is SYSTEM or access_of(by).is_staff)
    message = dispute.messages.create(
        user_id=user_id_of(by), from_operator=from_operator, written_at=now, text=_checked(text)
    )
    message.documents.set(
        [store_document(upload=file, provider=statement.provider, by=by) for file in attachments]
    )
    names = {"dispute": str(dispute), "number": statement.number}
    opened = kind_of(statement.kind).notices.disputed
    audit(f"dispute.{event}", by=by, subject=dispute, **names)
    notify(
        members_of([statement.provider_id], *CLAIMANTS)
        if from_operator
        else staff_with(Role.SETTLER),
        subject=Message(opened if event == "opened" else WORDING[f"dispute.{event}"], names),
        body=Message("%(text)s", {"text": message.text}),
        url=dispute.get_absolute_url(),
    )
    if from_operator:
        payload = {"id": dispute.pk, "line": dispute.line_id, "status": dispute.status}
        publish(provider_id=statement.provider_id, event=f"dispute.{event}", payload=payload)
