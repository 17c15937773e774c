"""What the dispatch pages share."""

from collections.abc import Collection
from dataclasses import dataclass
from datetime import datetime
from typing import Any

from django.db.models import QuerySet
from django.forms import BaseForm
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render

from flex.access.roles import Viewer
from flex.calendar.rules import ONE_DAY, Period, day_at, start_of
from flex.errors import Message
from flex.topics import topic_modules
from tenders.contracts import queries as contracts
from tenders.contracts.models import Contract
from tenders.dispatch.models import STATUSES, Instruction, InstructionState
from tenders.dispatch.rules import Call, Kind, next_boundary


@dataclass(frozen=True)
class Shown:
    """An instruction at one moment."""

    instruction: Instruction
    now: datetime

    @property
    def status(self) -> str:
        return self.instruction.status(self.now).value

    @property
    def label(self) -> str:
        return str(STATUSES[self.status])

    @property
    def steps(self) -> list[tuple[Any, int]]:
        return steps_of(self.instruction)

    @property
    def is_ahead(self) -> bool:
        return not self.instruction.cancelled and self.now < self.instruction.start

    @property
    def is_open(self) -> bool:
        one = self.instruction
        return not (one.cancelled or one.declined) and self.now < one.end

    @property
    def awaits_answer(self) -> bool:
        return self.is_open and not self.instruction.acknowledged_at

    @property
    def can_decline(self) -> bool:
        return self.awaits_answer or (self.is_open and self.is_ahead)


def steps_of(state: InstructionState) -> list[tuple[Any, int]]:
    changes = tuple((quarter, power) for quarter, power in state.changes)
    return Call("", Kind.SERVICE, state.issued_at, state.period, state.power_w, changes).steps()


def units_in_force(user: Viewer, now: datetime) -> QuerySet[Contract]:
    current = contracts.visible_to(user).filter(status=Contract.Status.IN_FORCE)
    return current.filter(last_day__gte=day_at(now) - ONE_DAY)


def warnings_about(units: Collection[Contract], period: Period) -> list[Message]:
    """Ask each topic that has a `desk_warnings.py`, and is turned on."""
    topics = topic_modules("desk_warnings") if units else ()
    return [one for topic in topics for one in topic.warnings(units, period)]


def coming_hour(now: datetime, *, after_quarters: int = 1) -> dict[str, Any]:
    start = next_boundary(now) + after_quarters
    return {"start": start_of(start), "end": start_of(start + 4)}


def form_page(
    request: HttpRequest, form: BaseForm, *, title: str, button: str, back: str, **more: Any
) -> HttpResponse:
    page = {"form": form, "title": title, "button": button, "back": back, **more}
    return render(request, "tenders/dispatch/form.html", page)
