from collections.abc import Iterator
from datetime import datetime

from django.urls import reverse
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from flex.access.roles import Viewer
from flex.metering.operations import IMPORTERS
from flex.metering.uploads import queries
from flex.metering.uploads.operations import KEPT_FOR
from flex.web import formats
from flex.web.navigation import Entry, Group, Panel, Todo


def meter_files(user: Viewer, now: datetime) -> Iterator[Todo]:
    waiting = queries.visible_to(user).filter(
        user=user.pk, outcome__isnull=True, uploaded_at__gte=now - KEPT_FOR
    )
    for pk, name in waiting.order_by("-pk").values_list("pk", "name")[:5]:
        url = reverse("flex:meter_preview", args=[pk])
        yield Todo(name, url, _("You uploaded this file but have not stored it."))
    last = queries.imports_visible_to(user).values_list("stored_at", flat=True).first()
    detail = gettext("Last import: %(when)s") % {"when": formats.when(last)} if last else ""
    yield Todo(_("Upload readings"), reverse("flex:meter_upload"), detail)


ENTRIES = [
    Entry(_("Upload readings"), "flex:meter_upload", Group.DATA, order=10),
    Entry(_("Meter imports"), "flex:meter_imports", Group.DATA, order=20),
]
PANELS = [Panel(_("Meter files"), IMPORTERS, meter_files, order=70)]
