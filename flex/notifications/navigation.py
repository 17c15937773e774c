from collections.abc import Iterator
from datetime import datetime

from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from flex.access.roles import Role, Viewer
from flex.notifications.queries import emails_visible_to
from flex.web import formats
from flex.web.navigation import Entry, Group, Panel, Todo


def undelivered(user: Viewer, now: datetime) -> Iterator[Todo]:
    if count := emails_visible_to(user).filter(error__isnull=False).count():
        text = _("Messages that could not be sent")
        yield Todo(text, reverse("flex:outbox"), figure=formats.number(count), urgent=True)


ENTRIES = [Entry(_("Outgoing e-mail"), "flex:outbox", Group.ADMINISTRATION, order=85)]
PANELS = [Panel(_("Outgoing e-mail"), (Role.ADMINISTRATOR,), undelivered, order=80)]
