from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils import timezone
from django.utils.translation import gettext as _

from flex.access.guards import allow
from flex.access.roles import MEMBERS, STAFF, Role, access_of
from flex.calendar.rules import start_of
from tenders.reserves.days.offers import BIDDERS
from tenders.reserves.days.queries import MANAGERS, active_units
from tenders.reserves.restrictions import queries
from tenders.reserves.restrictions.needs.tables import RestrictionTable
from tenders.reserves.restrictions.pages import FOLDER, dated, day_of, plain
from tenders.reserves.restrictions.thermal.tables import OrderTable, TermsTable, terms_rows


@allow(*STAFF, *MEMBERS)
def restrictions(request: HttpRequest, pk: int) -> HttpResponse:
    day, user, now = day_of(request, pk), request.user, timezone.now()
    access, is_live = access_of(user), now < start_of(day.span.end)
    solved = queries.visible_to(user).filter(market_day=day).order_by("start", "pk")
    orders = queries.orders_visible_to(user).filter(market_day=day).order_by("start", "pk")
    offers = queries.thermal_offers_visible_to(user, now).filter(market_day=day)
    no_terms = _("No start offer stands.")
    if queries.is_sealed_to(user, day, now):
        no_terms = _("Offers are sealed until the deadline.")
    offering = set(queries.standing_pairs(day).values_list("offer__unit", flat=True))
    units = [
        {"unit": unit, "has_pairs": unit.pk in offering, "is_thermal": queries.is_thermal(unit)}
        for unit in (active_units(user) if access.has(*BIDDERS) else ())
    ]
    page = {
        "title": dated(_("Technical restrictions"), day),
        "market_day": day,
        "units": units,
        "is_live": is_live,
        "takes_pairs": now < day.tertiary_deadline,
        "has_thermal": access.is_staff or offers or orders or any(u["is_thermal"] for u in units),
        "solved": plain(RestrictionTable, solved, _("No restriction has moved a unit.")),
        "orders": plain(OrderTable, orders, _("No thermal run has been ordered.")),
        "terms": plain(TermsTable, terms_rows(offers.order_by("unit__code")), no_terms),
        "windows": day.start_windows.order_by("opens_at"),
        "may_order": access.has(Role.DISPATCHER) and is_live and now >= day.tertiary_deadline,
        "may_open": access.has(*MANAGERS) and is_live,
    }
    return render(request, f"{FOLDER}/day.html", page)
