from collections.abc import Iterator
from datetime import datetime, timedelta

from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from flex.access.roles import STAFF, Viewer
from flex.calendar.rules import Days, day_at
from flex.web import formats
from flex.web.navigation import Entry, Group, Panel, Todo
from settlement.earnings.queries import earned, sums_of
from settlement.explanation.wording import REASONS
from settlement.gaps.queries import pending_counts
from settlement.runs.models import Run
from settlement.runs.queries import UNFINISHED, runs_at
from settlement.runs.tables import STATES

_OVERDUE = timedelta(hours=26)


def settlement_work(user: Viewer, now: datetime) -> Iterator[Todo]:
    last = runs_at(user, now).first()
    # A run for chosen days, or for one test, does not show that the daily job is alive.
    if not runs_at(user, now).filter(first_day=None, started_at__gte=now - _OVERDUE).exists():
        detail = _("Check that a worker is running.")
        yield Todo(_("No run in the last day"), reverse("settlement:runs"), detail, urgent=True)
    if last is not None:
        yield Todo(
            _("Latest run"),
            reverse("settlement:run", args=[last.pk]),
            f"{formats.when(last.started_at)} · {STATES[last.state]}",
            urgent=last.state in (Run.Status.FAILED, UNFINISHED),
        )
    for reason, count in pending_counts(user).items():
        url = f"{reverse('settlement:pending')}?reason={reason}"
        yield Todo(REASONS[reason], url, _("Pending instructions"), str(count), urgent=True)
    if months := earned(user, Days.month_of(day_at(now))):
        amount = formats.euros(sums_of(months.values()).cents)
        yield Todo(_("Settled this month"), reverse("settlement:earnings"), figure=amount)


ENTRIES = [Entry(_("Settlement runs"), "settlement:runs", Group.SETTLEMENT, order=20)]
PANELS = [Panel(_("Settlement"), STAFF, settlement_work)]
