"""Closing a month: one person prepares its statements, and another issues them."""

from datetime import date, datetime

from django.db import transaction

from flex.access.roles import SYSTEM, Actor, Role, require, user_id_of
from flex.audit.operations import audit
from flex.calendar.rules import Days
from flex.errors import Message, Refusal, gettext_noop
from flex.notifications.operations import notify
from flex.notifications.queries import members_of, staff_with
from flex.numbers import euros
from flex.webhooks.operations import publish
from settlement.statements import queries
from settlement.statements.drafting import draft_for, store_draft
from settlement.statements.kinds import Kind, kind_of
from settlement.statements.models import Closing, NumberSeries, Statement
from settlement.statements.rules import number_of


class NotTheMonthToClose(Refusal):
    pass


class MonthNotReady(Refusal):
    pass


class DraftOutOfDate(Refusal):
    pass


class SecondPersonNeeded(Refusal):
    pass


class AlreadyIssued(Refusal):
    pass


def prepare_month(*, kind: Kind, month: date, now: datetime, by: Actor) -> Closing:
    """Store the month's drafts in place of any others, unless those say just the same.

    The slow work is done before the lock is taken. Approval checks it again under the lock.
    """
    require(by, Role.SETTLER)
    _check_ready(kind, month, now)
    draft = draft_for(kind, month, now)
    proofs = list(kind.proofs(draft.entries, draft.items, now=now))
    with transaction.atomic():
        _locked_series(kind.code)
        _check_month(kind, month, now)
        if earlier := queries.draft_of(kind):
            if (earlier.month, earlier.fingerprint) == (month, draft.fingerprint):
                return earlier
            _delete(earlier)
        closing = Closing.objects.create(
            kind=kind.code,
            month=month,
            fingerprint=draft.fingerprint,
            prepared_at=now,
            prepared_by_id=user_id_of(by),
        )
        store_draft(closing, draft, proofs)
        _audit("month.prepared", closing, by)
        _ask_for_approval(closing)
    return closing


@transaction.atomic
def approve_month(*, closing: Closing, now: datetime, by: Actor) -> Closing:
    """Number and issue the drafts. Approving them again changes nothing."""
    require(by, Role.SETTLER)
    series = _locked_series(closing.kind)
    closing, kind = _still_there(closing), kind_of(closing.kind)
    if closing.approved_at:
        return closing
    if not may_approve(closing, by):
        raise SecondPersonNeeded(
            gettext_noop("You prepared these statements, so someone else must approve them.")
        )
    _check_ready(kind, closing.month, now)
    if draft_for(kind, closing.month, now).fingerprint != closing.fingerprint:
        template = gettext_noop(
            "Results, VAT or a party’s details have changed since these drafts were prepared. "
            "Prepare them again."
        )
        raise DraftOutOfDate(template)
    for statement in closing.statements.order_by("provider", "activity"):
        series.last += 1
        statement.number = number_of(prefix=kind.prefix, sequence=series.last)
        statement.issued_at = now
        statement.save(update_fields=["number", "issued_at"])
        if frozen := kind.details_at_issue(statement, now):
            statement.details |= frozen
            statement.save(update_fields=["details"])
        _announce(statement)
    series.save()
    closing.approved_at, closing.approved_by_id = now, user_id_of(by)
    closing.save(update_fields=["approved_at", "approved_by"])
    _audit("month.approved", closing, by)
    return closing


@transaction.atomic
def discard_draft(*, closing: Closing, by: Actor) -> None:
    require(by, Role.SETTLER)
    _locked_series(closing.kind)
    closing = _still_there(closing)
    if closing.approved_at:
        raise AlreadyIssued(gettext_noop("These statements were issued, and cannot be discarded."))
    _audit("month.discarded", closing, by)
    _delete(closing)


def may_approve(closing: Closing, by: Actor) -> bool:
    return by is SYSTEM or by.pk != closing.prepared_by_id or not queries.needs_second_person()


def _locked_series(kind: str) -> NumberSeries:
    NumberSeries.objects.bulk_create([NumberSeries(kind=kind)], ignore_conflicts=True)
    return NumberSeries.objects.select_for_update().get(kind=kind)


def _still_there(closing: Closing) -> Closing:
    current = Closing.objects.filter(pk=closing.pk).first()
    if current is None:
        raise DraftOutOfDate(gettext_noop("These drafts were discarded or replaced."))
    return current


def _check_month(kind: Kind, month: date, now: datetime) -> None:
    if month != queries.month_to_close(kind, now):
        template = gettext_noop(
            "%(days)s is not the month to close. Months close once, in order, after they end."
        )
        raise NotTheMonthToClose(template, days=f"{month:%Y-%m}")


def _check_ready(kind: Kind, month: date, now: datetime) -> None:
    _check_month(kind, month, now)
    if obstacles := kind.obstacles(month):
        raise MonthNotReady(
            gettext_noop("The month cannot be closed yet. %(why)s"), why=obstacles[0]
        )


def _delete(draft: Closing) -> None:
    draft.statements.all().delete()
    draft.delete()


def _audit(code: str, closing: Closing, by: Actor) -> None:
    month, count = f"{closing.month:%Y-%m}", closing.statements.count()
    audit(code, by=by, subject=closing, kind=closing.kind, month=month, count=count)


def _ask_for_approval(closing: Closing) -> None:
    if queries.needs_second_person():
        notices = kind_of(closing.kind).notices
        notify(
            (one for one in staff_with(Role.SETTLER) if one.pk != closing.prepared_by_id),
            subject=Message(notices.to_approve),
            body=Message(notices.prepared, {"days": Days.month_of(closing.month)}),
            url=closing.get_absolute_url(),
        )


def _announce(statement: Statement) -> None:
    total = euros(statement.total_cents)
    values = {"number": statement.number, "days": Days.month_of(statement.month), "total": total}
    kind = kind_of(statement.kind)
    text = Message(kind.notices.total, values)
    if reminder := kind.reminder(statement):
        text = Message("%(text)s %(reminder)s", {"text": text, "reminder": reminder})
    notify(
        members_of([statement.provider_id]),
        subject=Message(kind.notices.issued, values),
        body=text,
        url=statement.get_absolute_url(),
    )
    payload = {"id": statement.pk, "number": statement.number, "month": f"{statement.month:%Y-%m}"}
    publish(provider_id=statement.provider_id, event="statement.issued", payload=payload)
