"""People's rights over their data (clause 8.1.5)."""

from datetime import datetime
from typing import Any

from django.contrib.auth import get_user_model
from django.db import transaction
from django.urls import reverse

from flex.access.models import Member
from flex.access.operations import lock_staff
from flex.access.people import address_of, lock_user
from flex.access.roles import Actor, Role, Viewer, require
from flex.audit.operations import audit
from flex.calendar.rules import day_at
from flex.errors import Message, Refusal, gettext_noop
from flex.notifications.operations import email, notify
from flex.notifications.queries import languages_of, staff_with
from flex.privacy import erasure, queries
from flex.privacy.models import DataRequest, Restriction
from flex.privacy.rules import answer_due
from flex.providers.models import Provider

Kind, Status = DataRequest.Kind, DataRequest.Status


class InvalidRequest(Refusal):
    pass


class AlreadyDecided(Refusal):
    pass


class DataStillNeeded(Refusal):
    pass


@transaction.atomic
def correct_name(*, first_name: str, last_name: str, by: Viewer) -> None:
    user = lock_user(by)
    user.first_name, user.last_name = first_name, last_name
    user.save()
    audit("privacy.name_corrected", by=by, subject=user, user=str(user.pk))


@transaction.atomic
def make_request(*, kind: str, detail: str, now: datetime, by: Viewer) -> DataRequest:
    user = lock_user(by)
    if kind not in Kind.values or (kind == Kind.CORRECTION and not detail.strip()):
        raise InvalidRequest(gettext_noop("Say what should be corrected."))
    if DataRequest.objects.filter(user=user, kind=kind, status=Status.OPEN).exists():
        raise InvalidRequest(gettext_noop("You already have a request of this kind waiting."))
    request = DataRequest.objects.create(
        user=user, kind=kind, detail=detail, requested_at=now, due=answer_due(day_at(now))
    )
    audit("privacy.requested", by=by, subject=request, number=request.pk, kind=kind)
    due = Message("The decision is due by %(due)s.", {"due": request.due})
    notify(
        [user],
        subject=Message("We have received your request about your data"),
        body=due,
        url=reverse("flex:own-data"),
    )
    notify(
        staff_with(Role.ADMINISTRATOR),
        subject=Message("Data request %(number)s awaits a decision", {"number": request.pk}),
        body=due,
        url=reverse("flex:data-request", args=[request.pk]),
    )
    return request


@transaction.atomic
def grant(*, request: DataRequest, reason: str = "", now: datetime, by: Actor) -> None:
    """Carry a request out. A correction is only recorded: staff make it before granting it."""
    require(by, Role.ADMINISTRATOR)
    user = lock_subject(request.user_id)
    _close(request, Status.GRANTED, reason, now, by)
    if request.kind != Kind.CORRECTION and (found := queries.obstacles(user, day_at(now))):
        raise DataStillNeeded(gettext_noop("This cannot be granted. %(cause)s"), cause=found[0])
    if request.kind == Kind.ERASURE:
        _erase_and_tell(user, now, by)
        return
    if request.kind == Kind.CORRECTION:
        body = Message("Your data was corrected. %(reason)s", {"reason": reason})
    else:
        erasure.restrict(user, now, by)
        body = Message("Your data is kept but no longer used, and your roles have ended.")
    subject = Message("Your request about your data was granted")
    notify([user], subject=subject, body=body, url=reverse("flex:own-data"))


@transaction.atomic
def refuse(*, request: DataRequest, reason: str, now: datetime, by: Actor) -> None:
    require(by, Role.ADMINISTRATOR)
    if not reason.strip():
        raise InvalidRequest(gettext_noop("Give the reason, which the person will read."))
    _close(request, Status.REFUSED, reason, now, by)
    notify(
        [request.user],
        subject=Message("Your request about your data was refused"),
        body=Message(
            "You may complain to the data protection officer or to the CNPD. "
            "The operator’s reason: %(reason)s",
            {"reason": reason},
        ),
        url=reverse("flex:own-data"),
    )


@transaction.atomic
def lift_restriction(*, by: Viewer) -> None:
    """Roles do not come back by themselves: their giver may since have changed its mind."""
    user = lock_user(by)
    if Restriction.objects.filter(user=user).delete()[0]:
        audit("privacy.restriction_lifted", by=by, subject=user, user=str(user.pk))


def lock_subject(user_id: Any) -> Any:
    """Lock a person and their side, so that two administrators cannot both leave it at once."""
    user = get_user_model()._default_manager.select_for_update().get(pk=user_id)
    if member := Member.objects.filter(user=user).first():
        Provider.objects.select_for_update().get(pk=member.provider_id)
    else:
        lock_staff()
    return user


def _erase_and_tell(user: Any, now: datetime, by: Actor) -> None:
    address, language = address_of(user), languages_of([user.pk]).get(user.pk, "")
    erasure.erase(user, now, by)
    if address:
        email(
            address,
            subject=Message("Your request about your data was granted"),
            body=Message("Your data was erased and your account closed. This is our last message."),
            language=language,
        )


def _close(request: DataRequest, status: str, reason: str, now: datetime, by: Actor) -> None:
    waiting = DataRequest.objects.filter(pk=request.pk, status=Status.OPEN)
    if not waiting.update(status=status, reason=reason, decided_at=now):
        raise AlreadyDecided(gettext_noop("This request has already been decided."))
    audit(f"privacy.{status}", by=by, subject=request, number=request.pk)
