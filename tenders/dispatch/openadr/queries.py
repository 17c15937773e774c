from collections.abc import Iterable
from datetime import datetime, timedelta

from django.db.models import Max, Q, QuerySet

from flex.access.roles import Viewer, restrict
from tenders.dispatch import queries as instructions
from tenders.dispatch.models import Instruction, InstructionVersion
from tenders.dispatch.openadr.models import OpenAdrReport
from tenders.dispatch.rules import MOST_INSTRUCTION_DAYS

_CHANGES = ("amended", "ceased", "reloaded")


def events_visible_to(user: Viewer) -> QuerySet[Instruction]:
    """An event has no status, so one that is not to be carried out must not be there."""
    asked = instructions.visible_to(user).filter(cancelled=False, declined=False)
    return asked.select_related("contract")


def most_pressing_first(
    events: QuerySet[Instruction], now: datetime, *, places: slice, ended_too: bool
) -> list[Instruction]:
    """Return some places of: what is due, soonest first, and then the past, latest first.

    Each part is fetched by itself, within bounds on the start that an index can use.
    """
    not_ended = Q(end__gt=now, start__gt=now - timedelta(days=MOST_INSTRUCTION_DAYS))
    due = list(events.filter(not_ended).order_by("start", "pk")[: places.stop])
    if not ended_too or len(due) == places.stop:
        return due[places]
    past = events.filter(~not_ended, start__lt=now).order_by("-start", "pk")
    return [*due[places], *past[max(places.start - len(due), 0) : places.stop - len(due)]]


def last_changes(events: Iterable[Instruction]) -> dict[int, datetime]:
    """Return when the period or the power last changed, for the events where it has."""
    if not (revised := [one.pk for one in events if one.version > 1]):
        return {}
    changes = InstructionVersion.objects.filter(instruction__in=revised, cause__in=_CHANGES)
    return dict(changes.values_list("instruction").annotate(at=Max("recorded_at")).order_by())


def reports_visible_to(user: Viewer) -> QuerySet[OpenAdrReport]:
    reports = restrict(OpenAdrReport.objects.all(), user, provider="client__provider")
    return reports.select_related("instruction", "client")
