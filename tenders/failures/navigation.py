from collections.abc import Iterator
from datetime import datetime, timedelta

from django.urls import reverse
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from flex.access.roles import MEMBERS, Viewer
from flex.calendar.rules import Period, day_at, start_of
from flex.web.navigation import Entry, Group, Panel, Todo
from tenders.failures.models import Failure, Measure
from tenders.failures.operations import HANDLERS
from tenders.failures.queries import awaited, visible_to

_MOST_LINES = 8


def _line(measure: Measure) -> Todo:
    failure = measure.failure
    return Todo(
        f"{failure}: {measure.get_kind_display()}",
        reverse("tenders:failure", args=[failure.pk]),
        detail=f"{failure.contract.code} · {failure.get_cause_display()}",
        due=start_of(Period.of_day(measure.due_on).end) - timedelta(seconds=1),
    )


def for_provider(user: Viewer, now: datetime) -> Iterator[Todo]:
    return map(_line, awaited(user).select_related("failure__contract").order_by("due_on"))


def for_staff(user: Viewer, now: datetime) -> Iterator[Todo]:
    waiting, cases = awaited(user), visible_to(user).filter(state=Failure.State.OPEN)
    overdue = waiting.filter(due_on__lt=day_at(now)).select_related("failure__contract")
    yield from map(_line, overdue.order_by("due_on")[:_MOST_LINES])
    answered = cases.exclude(measures=None).exclude(pk__in=waiting.values("failure"))
    for one in answered.select_related("contract").order_by("pk")[:_MOST_LINES]:
        text = gettext("Read the response in case %(case)s") % {"case": one}
        yield Todo(text, reverse("tenders:failure", args=[one.pk]), one.contract.code)
    if count := cases.count():
        url = f"{reverse('tenders:failures')}?state={Failure.State.OPEN}"
        yield Todo(gettext("Open cases"), url, figure=str(count))


ENTRIES = [Entry(_("Service failures"), "tenders:failures", Group.OPERATION, order=16)]
PANELS = [
    Panel(_("Service failures"), MEMBERS, for_provider, order=20),
    Panel(_("Service failures"), HANDLERS, for_staff, order=20),
]
