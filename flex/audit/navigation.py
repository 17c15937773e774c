from collections.abc import Iterator
from datetime import datetime

from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from flex.access.roles import Role, Viewer, access_of
from flex.web.navigation import Entry, Group, Panel, Todo


def places_to_start(user: Viewer, now: datetime) -> Iterator[Todo]:
    if access_of(user).roles != {Role.AUDITOR}:
        return  # Another role brings work of its own.
    yield Todo(_("Audit trail"), reverse("flex:audit"), _("Who did what, and when"))
    yield Todo(_("Amendments to the rules"), reverse("flex:amendments"), _("What changed, and why"))


ENTRIES = [Entry(_("Audit trail"), "flex:audit", Group.ADMINISTRATION, order=90)]
PANELS = [
    Panel(_("To audit: you can read, but not change"), (Role.AUDITOR,), places_to_start, order=1)
]
