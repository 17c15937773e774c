from collections.abc import Iterable
from datetime import datetime, timedelta

from django.db.models import Case, F, Max, QuerySet, When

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


def not_ended(events: QuerySet[Instruction], now: datetime) -> QuerySet[Instruction]:
    """The bound on the start lets the index pass over a unit's history."""
    return events.filter(end__gt=now, start__gt=now - timedelta(days=MOST_INSTRUCTION_DAYS))


def most_pressing_first(events: QuerySet[Instruction], now: datetime) -> QuerySet[Instruction]:
    """Put what is due next on the first page, and then the past, latest first."""
    due = Case(When(end__gt=now, then=F("start")))
    return events.order_by(due.asc(nulls_last=True), "-start", "pk")


def last_changes(events: Iterable[Instruction]) -> dict[int, datetime]:
    """Return when the period or the power last changed, for the events where it has."""
    revised = [one.pk for one in events if one.version > 1]
    changes = InstructionVersion.objects.filter(instruction__in=revised, cause__in=_CHANGES)
    return dict(changes.values_list("instruction").annotate(at=Max("recorded_at")).order_by())


def reports_visible_to(user: Viewer) -> QuerySet[OpenAdrReport]:
    reports = restrict(OpenAdrReport.objects.all(), user, provider="client__provider")
    return reports.select_related("instruction", "client")
