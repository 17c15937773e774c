"""What staff and the provider do in a failure's case (clause 4.1)."""

from datetime import date, datetime, timedelta

from django.db import transaction
from django.urls import reverse

from flex.access.roles import Actor, Role, require, user_id_of
from flex.audit.operations import audit
from flex.calendar.rules import day_at, start_of
from flex.errors import Message, Refusal, gettext_noop
from flex.notifications.operations import notify
from flex.notifications.queries import members_of, staff_with
from tenders.dispatch.announcements import ACTING_MEMBERS, announce_unavailability
from tenders.dispatch.records import record_unavailability
from tenders.dispatch.rules import MOST_DAYS
from tenders.failures.models import Failure, Measure
from tenders.failures.queries import failed_periods

HANDLERS = (Role.DISPATCHER, Role.REVIEWER)

_KINDS: dict[str, str] = {
    Measure.Kind.EXPLANATION: gettext_noop("Written explanation"),
    Measure.Kind.RECTIFICATION: gettext_noop("Rectification plan"),
    Measure.Kind.RETEST: gettext_noop("New test"),
    Measure.Kind.CHANGE: gettext_noop("Proposal to change the terms"),
    Measure.Kind.OTHER: gettext_noop("Another agreed measure"),
}


class CaseNotOpen(Refusal):
    pass


class TextNeeded(Refusal):
    pass


class InvalidDeadline(Refusal):
    pass


class AlreadyResponded(Refusal):
    pass


class AlreadyUnavailable(Refusal):
    pass


@transaction.atomic
def record_lost_hours(*, failure: Failure, by: Actor) -> None:
    """Record the quarter-hours that failed as unavailable, once."""
    require(by, *HANDLERS)
    failure = _open(failure)
    if failure.cause == Failure.Cause.UNAVAILABLE:
        raise AlreadyUnavailable(gettext_noop("These hours are already recorded as unavailable."))
    if failure.lost_hours.exists():
        return
    for period in failed_periods(failure):
        span = record_unavailability(
            contract=failure.contract,
            start=start_of(period.start),
            end=start_of(period.end),
            reason=str(failure),
            by=by,
        )
        failure.lost_hours.add(span)
        announce_unavailability(span, "recorded")
    _audit("failure.hours_recorded", failure, by)


@transaction.atomic
def require_measure(
    *, failure: Failure, kind: str, detail: str = "", due_on: date, now: datetime, by: Actor
) -> Measure:
    require(by, *HANDLERS)
    failure, detail = _open(failure), detail.strip()
    if kind == Measure.Kind.OTHER and not detail:
        raise TextNeeded(gettext_noop("Describe the measure that was agreed."))
    if not day_at(now) <= due_on <= day_at(now) + timedelta(days=MOST_DAYS):
        raise InvalidDeadline(
            gettext_noop("The deadline must be from today to %(days)s days ahead."), days=MOST_DAYS
        )
    measure, is_new = failure.measures.get_or_create(
        kind=kind, detail=detail, due_on=due_on, responded_at=None, defaults={"required_at": now}
    )
    if is_new:
        _audit("failure.measure_required", failure, by)
        values = {"measure": Message(_KINDS[kind]), "day": due_on, "detail": detail}
        body = Message(gettext_noop("Required by %(day)s: %(measure)s. %(detail)s"), values)
        _tell(failure, gettext_noop("Case %(case)s of %(unit)s needs your response"), body)
    return measure


@transaction.atomic
def respond(*, measure: Measure, response: str, now: datetime, by: Actor) -> Measure:
    """Take the provider's response, even a late one. It cannot be rewritten."""
    require(by, *ACTING_MEMBERS, provider_id=measure.failure.contract.provider_id)
    failure, response = _open(measure.failure), response.strip()
    measure = failure.measures.get(pk=measure.pk)
    if not response:
        raise TextNeeded(gettext_noop("Write your response."))
    if measure.response == response:
        return measure
    if measure.responded_at:
        raise AlreadyResponded(gettext_noop("This measure already has a response."))
    measure.response, measure.responded_at = response, now
    measure.responder_id = user_id_of(by)
    measure.save()
    _audit("failure.responded", failure, by)
    notify(
        staff_with(Role.DISPATCHER),
        subject=Message(gettext_noop("The provider responded in case %(case)s"), _names(failure)),
        body=Message(_KINDS[measure.kind]),
        url=reverse("tenders:failure", args=[failure.pk]),
    )
    return measure


@transaction.atomic
def close_case(*, failure: Failure, conclusion: str, now: datetime, by: Actor) -> Failure:
    require(by, *HANDLERS)
    failure = _open(failure)
    if not conclusion.strip():
        raise TextNeeded(gettext_noop("Write the conclusion, which the provider will see."))
    failure.state, failure.closed_at = Failure.State.CLOSED, now
    failure.conclusion = conclusion.strip()
    failure.save()
    _audit("failure.closed", failure, by)
    body = Message(gettext_noop("Conclusion: %(text)s"), {"text": failure.conclusion})
    _tell(failure, gettext_noop("Case %(case)s of %(unit)s is closed"), body)
    return failure


def _open(failure: Failure) -> Failure:
    current = Failure.objects.select_for_update().get(pk=failure.pk)
    if current.state != Failure.State.OPEN:
        raise CaseNotOpen(gettext_noop("Case %(case)s is no longer open."), case=str(current))
    return current


def _names(failure: Failure) -> dict[str, str]:
    return {"case": str(failure), "unit": failure.contract.code}


def _audit(code: str, failure: Failure, by: Actor) -> None:
    audit(code, by=by, subject=failure, case=str(failure), unit=failure.contract.code)


def _tell(failure: Failure, subject: str, body: Message) -> None:
    notify(
        members_of([failure.contract.provider_id], *ACTING_MEMBERS),
        subject=Message(subject, _names(failure)),
        body=body,
        url=reverse("tenders:failure", args=[failure.pk]),
    )
