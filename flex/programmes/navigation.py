from collections.abc import Iterator
from datetime import datetime

from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from flex.access.roles import Viewer
from flex.programmes import queries
from flex.programmes.operations import ANY_SENDER, KEPT_FOR
from flex.web.navigation import Entry, Group, Panel, Todo


def not_stored(user: Viewer, now: datetime) -> Iterator[Todo]:
    waiting = queries.uploads_visible_to(user).filter(
        versions_stored=None, uploaded_at__gte=now - KEPT_FOR
    )
    for pk, name in waiting.order_by("-pk").values_list("pk", "name")[:5]:
        url = reverse("flex:programme_preview", args=[pk])
        yield Todo(name, url, _("You uploaded this file but have not stored it."))


ENTRIES = [Entry(_("Market programmes"), "flex:programmes", Group.OPERATION, order=70)]
PANELS = [Panel(_("Programme files"), ANY_SENDER, not_stored, order=41)]
