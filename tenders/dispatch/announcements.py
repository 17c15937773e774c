"""Tells the provider of every change: in the portal, by e-mail and by webhook."""

from datetime import datetime

from django.urls import reverse

from flex.access.roles import Role
from flex.calendar.rules import start_of
from flex.errors import Message, gettext_noop
from flex.notifications.operations import notify
from flex.notifications.queries import members_of
from flex.numbers import plain_kw
from flex.webhooks.operations import publish
from tenders.dispatch.models import AvailabilityNotice, Instruction, Unavailability
from tenders.dispatch.payloads import instruction_payload, notice_payload, unavailability_payload
from tenders.dispatch.rules import Kind

ACTING_MEMBERS = (Role.PROVIDER_ADMINISTRATOR, Role.PROVIDER_OPERATOR)

_SUBJECTS = {
    "issued": gettext_noop("Instruction %(code)s: please accept or decline"),
    "amended": gettext_noop("Instruction %(code)s was amended"),
    "cancelled": gettext_noop("Instruction %(code)s was cancelled"),
    "ceased": gettext_noop("Instruction %(code)s: stop at %(end)s"),
    "accepted": gettext_noop("Instruction %(code)s was accepted"),
    "declined": gettext_noop("Instruction %(code)s was declined"),
}
_ASKED = {
    "up": gettext_noop(
        "From %(start)s to %(end)s, %(unit)s is to consume less or inject more by %(power)s."
    ),
    "down": gettext_noop(
        "From %(start)s to %(end)s, %(unit)s is to consume more or inject less by %(power)s."
    ),
}
_NOT_ASKED = gettext_noop("%(unit)s is no longer expected to deliver from %(start)s to %(end)s.")
_UNAVAILABILITY = {
    "recorded": gettext_noop("%(unit)s is recorded as unavailable"),
    "withdrawn": gettext_noop("An unavailability of %(unit)s was withdrawn"),
    "shortened": gettext_noop("%(unit)s is available again from %(end)s"),
}


def announce_instruction(instruction: Instruction, change: str, now: datetime) -> None:
    contract = instruction.contract
    values = {
        "code": instruction.code,
        "unit": contract.code,
        "start": instruction.start,
        "end": instruction.end,
    }
    if instruction.cancelled or instruction.declined:
        body = Message(_NOT_ASKED, values)
    else:
        body = Message(_ASKED[contract.direction], values | {"power": _power(instruction)})
    if instruction.kind == Kind.TEST:
        body = Message(gettext_noop("This is a test, which is not paid. %(text)s"), {"text": body})
    notify(
        members_of([contract.provider_id], *ACTING_MEMBERS),
        subject=Message(_SUBJECTS[change], values),
        body=body,
        url=reverse("tenders:instruction", args=[instruction.pk]),
    )
    payload = instruction_payload(instruction, now)
    publish(provider_id=contract.provider_id, event=f"instruction.{change}", payload=payload)


def _power(instruction: Instruction) -> Message:
    (_, first), *later = instruction.as_call().steps()
    text = Message(gettext_noop("%(power)s kW"), {"power": plain_kw(first)})
    for period, power in later:
        values = {"before": text, "power": plain_kw(power), "time": start_of(period.start)}
        text = Message(gettext_noop("%(before)s, then %(power)s kW from %(time)s"), values)
    return text


def announce_notice(notice: AvailabilityNotice) -> None:
    contract = notice.contract
    values = {"unit": contract.code, "start": notice.start, "end": notice.end}
    body = gettext_noop("Keep %(unit)s available in its windows from %(start)s to %(end)s.")
    notify(
        members_of([contract.provider_id], *ACTING_MEMBERS),
        subject=Message(gettext_noop("Availability notice for %(unit)s"), values),
        body=Message(body, values),
        url=reverse("tenders:notices"),
    )
    payload = notice_payload(notice)
    publish(provider_id=contract.provider_id, event="availability.notified", payload=payload)


def announce_unavailability(span: Unavailability, change: str) -> None:
    contract = span.contract
    values = {"unit": contract.code, "start": span.start, "end": span.end}
    body = (
        gettext_noop("%(unit)s counts as available again from %(start)s to %(end)s.")
        if span.withdrawn
        else gettext_noop("%(unit)s earns no availability payment from %(start)s to %(end)s.")
    )
    notify(
        members_of([contract.provider_id], *ACTING_MEMBERS),
        subject=Message(_UNAVAILABILITY[change], values),
        body=Message(body, values),
        url=reverse("tenders:unavailabilities"),
    )
    payload = unavailability_payload(span)
    publish(provider_id=contract.provider_id, event=f"unavailability.{change}", payload=payload)
