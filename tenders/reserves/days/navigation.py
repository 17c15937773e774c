from collections.abc import Iterator
from datetime import datetime

from django.urls import reverse
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from flex.access.roles import Viewer
from flex.web import formats
from flex.web.navigation import Entry, Group, Panel, Todo
from tenders.reserves.days.notices import day_url
from tenders.reserves.days.offers import BIDDERS
from tenders.reserves.days.queries import MANAGERS, active_units, visible_to
from tenders.reserves.secondary.queries import rounds_visible_to


def to_clear(user: Viewer, now: datetime) -> Iterator[Todo]:
    waiting = rounds_visible_to(user).filter(cleared_at=None, deadline__lte=now)
    for round in waiting.order_by("deadline"):
        text = gettext("Clear the secondary band for %(day)s")
        yield Todo(
            text % {"day": formats.day(round.market_day.day)},
            reverse("tenders:secondary-round", args=[round.pk]),
            detail=round.get_kind_display(),
            urgent=True,
        )


def to_offer(user: Viewer, now: datetime) -> Iterator[Todo]:
    if not (units := active_units(user)):
        return
    rounds = rounds_visible_to(user).filter(opens_at__lte=now, deadline__gt=now)
    for round in rounds.exclude(offers__unit__in=units).order_by("deadline"):
        yield Todo(
            gettext("Offer secondary band for %(day)s")
            % {"day": formats.day(round.market_day.day)},
            reverse("tenders:secondary-round", args=[round.pk]),
            detail=round.get_kind_display(),
            due=round.deadline,
        )
    days = visible_to(user).filter(tertiary_deadline__gt=now).prefetch_related("tertiary_offers")
    for day in days.order_by("day"):
        sent = {offer.unit_id for offer in day.tertiary_offers.all()}
        if lacking := [unit.code for unit in units if unit.pk not in sent]:
            text = gettext("Offer tertiary reserve for %(day)s") % {"day": formats.day(day.day)}
            yield Todo(text, day_url(day), detail=", ".join(lacking), due=day.tertiary_deadline)


ENTRIES = [
    Entry(_("Market days"), "tenders:market-days", Group.RESERVES, order=10),
    Entry(_("Units' programmes"), "tenders:unit-programmes", Group.RESERVES, order=45),
]
PANELS = [
    Panel(_("Reserve market days"), MANAGERS, items=to_clear),
    Panel(_("Reserve market days"), BIDDERS, items=to_offer),
]
