from collections.abc import Iterator
from datetime import datetime

from django.db.models import QuerySet
from django.urls import reverse
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from flex.access.roles import MEMBERS, Role, Viewer
from flex.web import formats
from flex.web.navigation import Entry, Group, Panel, Todo
from tenders.dispatch.desk import uncovered_w
from tenders.dispatch.models import Instruction
from tenders.dispatch.pages import Shown
from tenders.dispatch.queries import needs_visible_to, visible_to

_MOST_LINES = 8


def _standing(user: Viewer, now: datetime) -> QuerySet[Instruction]:
    return visible_to(user).filter(cancelled=False, declined=False, end__gt=now).order_by("start")


def _line(instruction: Instruction, now: datetime, text: str) -> Todo:
    waiting = not instruction.acknowledged_at
    return Todo(
        text,
        reverse("tenders:instruction", args=[instruction.pk]),
        detail=formats.span(instruction.period),
        figure=formats.kw(max(power for _period, power in instruction.as_call().steps())),
        due=instruction.start if waiting else None,
        urgent=waiting,
    )


def for_provider(user: Viewer, now: datetime) -> Iterator[Todo]:
    standing = _standing(user, now)
    for one in standing.filter(acknowledged_at=None):
        yield _line(one, now, gettext("Accept or decline %(code)s") % {"code": one.code})
    for one in standing.exclude(acknowledged_at=None)[:_MOST_LINES]:
        yield _line(one, now, f"{one.code} · {Shown(one, now).label}")


def for_control_room(user: Viewer, now: datetime) -> Iterator[Todo]:
    board, standing = reverse("tenders:board"), _standing(user, now)
    needs = needs_visible_to(user).filter(end__gt=now).select_related("zone")
    for need in needs.prefetch_related("instructions").order_by("start"):
        if lacking_w := uncovered_w(need, now):
            text = gettext("Power not covered in %(zone)s") % {"zone": need.zone.name}
            yield Todo(text, board, formats.span(need.period), formats.kw(lacking_w), urgent=True)
    for one in standing.filter(acknowledged_at=None)[:_MOST_LINES]:
        yield _line(one, now, gettext("No answer yet to %(code)s") % {"code": one.code})
    if count := standing.exclude(acknowledged_at=None).count():
        yield Todo(gettext("Accepted or running"), board, figure=str(count))


ENTRIES = [
    Entry(_("Dispatch desk"), "tenders:desk", Group.OPERATION, order=10),
    Entry(_("Live board"), "tenders:board", Group.OPERATION, order=11),
    Entry(_("Instructions"), "tenders:instructions", Group.OPERATION, order=12),
    Entry(_("Calendar"), "tenders:calendar", Group.OPERATION, 13, (*MEMBERS, Role.DISPATCHER)),
    Entry(_("Availability notices"), "tenders:notices", Group.OPERATION, order=14),
    Entry(_("Unavailability"), "tenders:unavailabilities", Group.OPERATION, order=15),
]
PANELS = [
    Panel(_("Instructions"), MEMBERS, for_provider, order=5),
    Panel(_("Dispatch"), (Role.DISPATCHER,), for_control_room, _("No instruction is ahead."), 5),
]
