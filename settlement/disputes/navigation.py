from collections.abc import Iterator
from datetime import datetime

from django.db.models import OuterRef, Subquery
from django.utils.translation import gettext_lazy as _

from flex.access.roles import MEMBERS, Role, Viewer, access_of
from flex.web import formats
from flex.web.navigation import Entry, Group, Panel, Todo
from settlement.disputes.models import Dispute, DisputeMessage
from settlement.disputes.queries import visible_to

_MOST_LISTED = 10


def open_disputes(user: Viewer, now: datetime) -> Iterator[Todo]:
    last = DisputeMessage.objects.filter(dispute=OuterRef("pk")).order_by("-pk")
    rows = visible_to(user).filter(status=Dispute.Status.OPEN)
    rows = rows.annotate(answered=Subquery(last.values("from_operator")[:1]))
    for one in rows.order_by("answered", "pk")[:_MOST_LISTED]:
        answered = vars(one)["answered"]
        yield Todo(
            f"{one} · {one.line.unit}",
            one.get_absolute_url(),
            _("The operator has answered") if answered else _("Awaiting the operator’s answer"),
            formats.euros(one.line.after_cents),
            urgent=answered != access_of(user).is_staff,
        )


ENTRIES = [Entry(_("Disputes"), "settlement:disputes", Group.SETTLEMENT, order=18)]
PANELS = [Panel(_("Open disputes"), (Role.SETTLER, *MEMBERS), open_disputes)]
