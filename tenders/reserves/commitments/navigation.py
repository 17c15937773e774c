from collections.abc import Iterator
from datetime import datetime

from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from flex.access.roles import Viewer
from flex.batches import grouped
from flex.calendar.rules import day_at, quarter_at
from flex.web import formats
from flex.web.navigation import Entry, Group, Panel, Todo
from tenders.reserves.commitments.queries import overlaps
from tenders.reserves.commitments.views import week_from
from tenders.reserves.days.queries import MANAGERS, active_units

_SHOWN = 5


def coming_overlaps(user: Viewer, now: datetime) -> Iterator[Todo]:
    found = overlaps(user, list(active_units(user)), week_from(day_at(now)), now)
    coming = [one for one in found if one.period.end > quarter_at(now)]
    pairs = grouped((f"{one.unit} · {one.contract}", one) for one in coming)
    for pair, own in list(pairs.items())[:_SHOWN]:
        yield Todo(
            pair,
            reverse("tenders:double-commitments"),
            detail=f"{own[0].national.label} · {formats.span(own[0].period)}",
            figure=formats.number(len(own)),
        )


ENTRIES = [Entry(_("Double commitments"), "tenders:double-commitments", Group.RESERVES, order=42)]
PANELS = [Panel(_("Committed in both markets this week"), MANAGERS, coming_overlaps, order=60)]
