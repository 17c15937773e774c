from collections.abc import Iterator
from datetime import datetime

from django.urls import reverse
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from flex.access.roles import Viewer, access_of
from flex.calendar.rules import ONE_DAY, day_at, midnight, start_of
from flex.programmes.operations import ANY_SENDER
from flex.web.navigation import Panel, Todo
from tenders.contracts.queries import visible_to
from tenders.reminders.queries import lacking_programme

MOST_LISTED = 8


def missing_programmes(user: Viewer, now: datetime) -> Iterator[Todo]:
    today, is_staff = day_at(now), access_of(user).is_staff
    url = reverse("flex:programmes" if is_staff else "flex:programme_upload")
    for day, detail in (
        (today, gettext("Today’s programme is missing.")),
        (today + ONE_DAY, gettext("Tomorrow’s programme is missing or incomplete.")),
    ):
        lacking = lacking_programme(visible_to(user), day, windows_too=day > today)
        assets = list(dict.fromkeys(asset for _contract, asset in lacking))
        names = [str(asset) for asset in assets[:MOST_LISTED]]
        if more := len(assets[MOST_LISTED:]):
            names.append(gettext("and %(more)s more") % {"more": more})
        due = start_of(midnight(day)) if day > today else None
        yield from (Todo(name, url, detail, due=due, urgent=day == today) for name in names)


PANELS = [Panel(_("Market programmes"), ANY_SENDER, missing_programmes, order=40)]
