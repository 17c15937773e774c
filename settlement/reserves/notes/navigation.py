from collections.abc import Iterator
from datetime import datetime

from django.db.models import Exists, OuterRef, Q
from django.urls import reverse
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from flex.access.roles import MEMBERS, Role, Viewer
from flex.calendar.rules import day_at
from flex.web import formats
from flex.web.navigation import Panel, Todo
from settlement.earnings.months import month_name
from settlement.reserves.notes import queries
from settlement.reserves.notes.rules import Deadlines
from settlement.reserves.results.models import UnitDay
from settlement.statements.kinds import kind_of
from settlement.statements.models import Closing
from settlement.statements.navigation import end_of
from settlement.statements.queries import issued_visible_to


def notes_to_check(user: Viewer, now: datetime) -> Iterator[Todo]:
    notes = issued_visible_to(user).filter(
        kind=queries.KIND, details__contest_by__gte=day_at(now).isoformat()
    )
    for note in notes.order_by("number"):
        yield Todo(
            f"{note} · {kind_of(note.kind).activities[note.activity]}, {month_name(note.month)}",
            note.get_absolute_url(),
            _("Silence until the deadline accepts it for payment"),
            formats.euros(note.total_cents),
            due=end_of(Deadlines.read(note.details).contest_by),
        )


def months_to_correct(user: Viewer, now: datetime) -> Iterator[Todo]:
    """Count down the months that have pending items, or results newer than the latest notes."""
    limits = {
        month: day for month, day in queries.correction_limits().items() if day >= day_at(now)
    }
    if not limits:
        return
    since = Closing.objects.filter(kind=queries.KIND, approved_at__gte=OuterRef("settled_at"))
    results = UnitDay.objects.filter(is_current=True, day__gte=min(limits))
    waiting = results.filter(~Exists(since) | Q(pending__gt=0))
    for month in waiting.dates("day", "month"):
        if month in limits:
            yield Todo(
                gettext("Correct %(month)s") % {"month": month_name(month)},
                reverse("settlement:reserve-notes"),
                _("It has pending items, or results newer than the latest notes"),
                due=end_of(limits[month]),
            )


PANELS = [
    Panel(_("Monthly notes"), MEMBERS, notes_to_check, order=45),
    Panel(_("Monthly notes"), (Role.SETTLER,), months_to_correct, order=71),
]
