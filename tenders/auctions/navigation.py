from collections.abc import Iterator
from datetime import datetime, timedelta

from django.urls import reverse
from django.utils.translation import gettext, ngettext
from django.utils.translation import gettext_lazy as _

from flex.access.roles import MEMBERS, Role, Viewer, access_of
from flex.web.navigation import Entry, Group, Panel, Todo
from tenders.auctions.models import Tender
from tenders.auctions.queries import open_lots, visible_to
from tenders.bids.queries import counts_by_lot

SOON = timedelta(days=3)


def open_tenders(user: Viewer, now: datetime) -> Iterator[Todo]:
    is_staff = access_of(user).is_staff
    for tender in Tender.objects.filter(pk__in=open_lots(now).values("tender")).order_by(
        "deadline"
    ):
        count = sum(counts_by_lot(user, tender).values())
        if is_staff:
            detail = ngettext("%(count)s sealed bid", "%(count)s sealed bids", count)
        else:
            detail = ngettext("You have %(count)s bid", "You have %(count)s bids", count)
        yield Todo(
            tender.title,
            reverse("tenders:tender", args=[tender.pk]),
            detail=detail % {"count": count},
            due=tender.deadline,
            urgent=not (is_staff or count) and tender.deadline - now < SOON,
        )


def drafts_and_open_tenders(user: Viewer, now: datetime) -> Iterator[Todo]:
    yield from open_tenders(user, now)
    for tender in visible_to(user).filter(published_at=None).order_by("deadline"):
        url = reverse("tenders:tender", args=[tender.pk])
        yield Todo(tender.title, url, detail=gettext("A draft, not yet published"))


ENTRIES = [
    Entry(_("Tenders"), "tenders:public-tenders", Group.MARKET, order=10),
    Entry(_("Manage tenders"), "tenders:manage-tenders", Group.MARKET, order=11),
]
PANELS = [
    Panel(_("Open tenders"), MEMBERS, open_tenders, empty=_("No tender is open."), order=20),
    Panel(_("Tenders"), (Role.REVIEWER,), drafts_and_open_tenders, _("No tender is open."), 20),
]
