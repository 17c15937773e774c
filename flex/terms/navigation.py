from collections.abc import Iterator
from datetime import datetime

from django.urls import reverse
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from flex.access.pages import end_of
from flex.access.roles import Role, Viewer, access_of
from flex.calendar.rules import ONE_DAY, day_at
from flex.terms import queries
from flex.terms.models import TermsVersion
from flex.web.navigation import Entry, Group, Panel, Todo


def to_accept(user: Viewer, now: datetime) -> Iterator[Todo]:
    today = day_at(now)
    for version in queries.to_accept(access_of(user).provider_id or 0, today):
        yield Todo(
            gettext("Read and accept version %(number)s") % {"number": version.number},
            reverse("flex:terms-version", args=[version.number]),
            due=end_of(version.applies_from - ONE_DAY),
            urgent=version.applies_from <= today,
        )


def to_publish(user: Viewer, now: datetime) -> Iterator[Todo]:
    if not TermsVersion.objects.exists():
        yield Todo(
            _("Publish a version of the terms"),
            reverse("flex:publish-terms"),
            _("Until you do, providers register without accepting any."),
            urgent=True,
        )


_TITLE = _("Terms of the market")
ENTRIES = [Entry(_TITLE, "flex:terms", Group.ADMINISTRATION, order=30, roles=tuple(Role))]
PANELS = [
    Panel(_TITLE, (Role.PROVIDER_ADMINISTRATOR,), to_accept, order=5),
    Panel(_TITLE, (Role.ADMINISTRATOR,), to_publish, order=5),
]
