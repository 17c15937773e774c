from collections.abc import Iterator
from datetime import datetime

from django.urls import reverse
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from flex.access.roles import Viewer
from flex.web import formats
from flex.web.navigation import Panel, Todo
from tenders.reserves.days.offers import BIDDERS
from tenders.reserves.days.queries import active_units, visible_to
from tenders.reserves.restrictions.models import ThermalOrder
from tenders.reserves.restrictions.queries import orders_visible_to
from tenders.reserves.restrictions.thermal.orders import RECORDERS, may_record


def to_record(user: Viewer, now: datetime) -> Iterator[Todo]:
    waiting = orders_visible_to(user).filter(
        kind=ThermalOrder.Kind.START, synchronised=None, cancelled_at=None
    )
    for order in waiting.order_by("start"):
        if may_record(order, now):
            yield Todo(
                gettext("Record whether %(unit)s synchronised") % {"unit": order.unit},
                reverse("tenders:thermal-order", args=[order.pk]),
                detail=formats.span(order.span),
            )


def to_offer(user: Viewer, now: datetime) -> Iterator[Todo]:
    if not (units := active_units(user).filter(obliged=True)):
        return
    days = visible_to(user).filter(tertiary_deadline__gt=now)
    for day in days.prefetch_related("restriction_offers").order_by("day"):
        sent = {offer.unit_id for offer in day.restriction_offers.all()}
        if lacking := [unit.code for unit in units if unit.pk not in sent]:
            yield Todo(
                gettext("Offer for restrictions on %(day)s") % {"day": formats.day(day.day)},
                reverse("tenders:restrictions", args=[day.pk]),
                detail=", ".join(lacking),
                due=day.tertiary_deadline,
            )


PANELS = [
    Panel(_("Technical restrictions"), RECORDERS, items=to_record),
    Panel(_("Technical restrictions"), BIDDERS, items=to_offer),
]
