from collections.abc import Iterable
from datetime import datetime, timedelta
from typing import NamedTuple

from django.db.models import Max, Q, QuerySet

from flex.access.roles import Viewer, restrict
from tenders.dispatch import queries as instructions
from tenders.dispatch.models import Instruction, InstructionVersion
from tenders.dispatch.openadr.models import OpenAdrReport
from tenders.dispatch.rules import MOST_INSTRUCTION_DAYS

_CHANGES = ("amended", "ceased", "reloaded")


class EventRow(NamedTuple):
    """The columns that an event is made from. Whole models would double the cost of a poll."""

    pk: int
    code: str
    kind: str
    version: int
    issued_at: datetime
    start: datetime
    end: datetime
    power_w: int
    contract_id: int
    contract__code: str
    contract__direction: str
    changes: tuple[tuple[int, int], ...]


def events_visible_to(user: Viewer) -> QuerySet[Instruction]:
    """An event has no status, so one that is not to be carried out must not be there."""
    return instructions.visible_to(user).filter(cancelled=False, declined=False)


def most_pressing_first(
    events: QuerySet[Instruction], now: datetime, *, places: slice, ended_too: bool
) -> list[EventRow]:
    """Return some places of: what is due, soonest first, and then the past, latest first.

    Each part is fetched by itself, within bounds on the start that an index can use.
    """
    not_ended = Q(end__gt=now, start__gt=now - timedelta(days=MOST_INSTRUCTION_DAYS))
    rows = events.values_list(*EventRow._fields)
    due = list(rows.filter(not_ended).order_by("start", "pk")[: places.stop])
    page = due[places]
    if ended_too and len(due) < places.stop:
        past = rows.filter(~not_ended, start__lt=now).order_by("-start", "pk")
        page += past[max(places.start - len(due), 0) : places.stop - len(due)]
    return [EventRow._make((*row[:-1], tuple(map(tuple, row[-1])))) for row in page]


def last_changes(events: Iterable[EventRow]) -> dict[int, datetime]:
    """Return when the period or the power last changed, for the events where it has."""
    if not (revised := [one.pk for one in events if one.version > 1]):
        return {}
    changes = InstructionVersion.objects.filter(instruction__in=revised, cause__in=_CHANGES)
    return dict(changes.values_list("instruction").annotate(at=Max("recorded_at")).order_by())


def reports_visible_to(user: Viewer) -> QuerySet[OpenAdrReport]:
    reports = restrict(OpenAdrReport.objects.all(), user, provider="client__provider")
    return reports.select_related("instruction", "client")
