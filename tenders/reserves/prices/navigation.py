from collections.abc import Iterator
from datetime import datetime

from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from flex.access.roles import Viewer
from flex.calendar.rules import day_at
from flex.web import formats
from flex.web.navigation import Entry, Group, Panel, Todo
from tenders.reserves.days import queries as days
from tenders.reserves.prices.operations import RECORDERS
from tenders.reserves.prices.queries import visible_to


def unpriced_days(user: Viewer, now: datetime) -> Iterator[Todo]:
    begun = days.visible_to(user).filter(day__lte=day_at(now))
    unpriced = begun.exclude(day__in=visible_to(user).values("day")).order_by("day")
    if found := list(unpriced.values_list("day", flat=True)):
        yield Todo(
            _("Market days without day-ahead prices"),
            f"{reverse('tenders:day-ahead-prices')}?month={found[0]:%Y-%m}",
            detail=_("The earliest is %(day)s") % {"day": formats.day(found[0])},
            figure=str(len(found)),
        )


ENTRIES = [Entry(_("Day-ahead prices"), "tenders:day-ahead-prices", Group.RESERVES, order=70)]
PANELS = [Panel(_("Day-ahead prices"), RECORDERS, items=unpriced_days, order=70)]
