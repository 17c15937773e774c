from collections.abc import Iterator
from datetime import datetime

from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from flex.access.pages import end_of
from flex.access.people import label_of
from flex.access.roles import Role, Viewer
from flex.privacy import queries
from flex.privacy.models import DataRequest
from flex.web.navigation import Entry, Group, Panel, Todo


def waiting(user: Viewer, now: datetime) -> Iterator[Todo]:
    for asked in (
        queries.visible_to(user).filter(status=DataRequest.Status.OPEN).order_by("pk")[:10]
    ):
        url = reverse("flex:data-request", args=[asked.pk])
        yield Todo(asked.get_kind_display(), url, label_of(asked.user), due=end_of(asked.due))


ENTRIES = [Entry(_("Data requests"), "flex:data-requests", Group.ADMINISTRATION, order=35)]
PANELS = [Panel(_("Data requests"), (Role.ADMINISTRATOR,), waiting, order=30)]
