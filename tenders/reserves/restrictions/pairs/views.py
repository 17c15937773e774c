from collections.abc import Mapping
from datetime import datetime
from typing import Any

import django_tables2 as tables
from django.http import HttpRequest, HttpResponse
from django.utils import timezone
from django.utils.html import format_html
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from flex.access.guards import allow
from flex.access.roles import MEMBERS, STAFF, Viewer
from flex.web import formats
from flex.web.lists import list_page
from tenders.reserves.days import desk
from tenders.reserves.days.models import MarketDay
from tenders.reserves.days.offers import BIDDERS
from tenders.reserves.days.queries import active_units
from tenders.reserves.days.tables import REASONS, PeriodColumn, SentColumn, TenthsColumn
from tenders.reserves.restrictions.models import Origin, Stage
from tenders.reserves.restrictions.pages import FOLDER, dated, day_of
from tenders.reserves.restrictions.pairs import operations
from tenders.reserves.restrictions.pairs.curves import Curves, Step
from tenders.reserves.restrictions.queries import is_sealed_to
from tenders.reserves.tertiary.forms import ReserveDesk
from tenders.reserves.tertiary.models import DIRECTIONS
from tenders.reserves.tertiary.operations import NewBlock
from tenders.reserves.units.models import ReserveUnit


class PairDesk(ReserveDesk):
    """Pairs have the form and the sheet of tertiary blocks."""

    market = "restriction"

    def __init__(self, market_day: MarketDay) -> None:
        super().__init__(market_day)
        self.title = gettext("Restriction offer")
        self.rules = gettext(
            "Pairs are due before %(deadline)s, and are sealed until then. Power beyond the "
            "feasible amount is cut. A downward price is what you pay back."
        ) % {"deadline": formats.when(market_day.tertiary_deadline)}

    def require_open(self, unit: ReserveUnit, now: datetime) -> None:
        operations.require_open(self.market_day, now)

    def offered_by(self, unit: ReserveUnit) -> list[NewBlock]:
        return [one for one in operations.offered_by(self.market_day, unit) if not one.indivisible]

    def submit(self, offers: Mapping[ReserveUnit, list[Any]], now: datetime, by: Viewer) -> Any:
        return operations.submit_offers(market_day=self.market_day, offers=offers, now=now, by=by)


class StepTable(tables.Table):
    unit = tables.Column(_("Unit"), "unit__code")
    span = PeriodColumn(order_by="number")
    direction = tables.Column(_("Direction"), attrs={"td": {"class": "text-nowrap"}})
    offered_mw = SentColumn(_("Offered (MW)"), places=1)
    taken_tenths = TenthsColumn(_("Already taken (MW)"))
    tenths = TenthsColumn(_("Usable (MW)"))
    price = SentColumn(_("Price (€/MWh)"), places=2)
    verdict = tables.Column(_("Verdict"), empty_values=())

    class Meta:
        orderable = False

    def render_direction(self, value: str) -> str:
        return str(DIRECTIONS[value])

    def render_verdict(self, record: Step) -> str:
        text = self.value_verdict(record)
        if record.reason:
            badge = '<span class="badge text-bg-danger">{}</span> {}'
            return format_html(badge, gettext("Refused"), text)
        return text

    def value_verdict(self, record: Step) -> str:
        if record.reason:
            return str(REASONS[record.reason])
        if record.offered_mw is None:
            return str(Origin(record.origin).label)
        if record.tenths is None:
            return gettext("Waits for the unit's programme")
        is_cut = record.tenths + record.taken_tenths < 10 * record.offered_mw
        return gettext("Cut to the feasible amount") if is_cut else gettext("Valid")


@allow(*BIDDERS)
def offer(request: HttpRequest, pk: int, unit_id: int) -> HttpResponse:
    return desk.offer_form(request, PairDesk(day_of(request, pk)), unit_id)


@allow(*BIDDERS)
def sheet(request: HttpRequest, pk: int) -> HttpResponse:
    return desk.sheet_form(request, PairDesk(day_of(request, pk)))


@allow(*STAFF, *MEMBERS)
def pairs(request: HttpRequest, pk: int) -> HttpResponse:
    day = day_of(request, pk)
    is_sealed = is_sealed_to(request.user, day, timezone.now())
    stage = next((one for one in Stage if one == request.GET.get("stage")), Stage.PDBF)
    units = [] if is_sealed else list(active_units(request.user))
    shown = [unit for unit in units if unit.code == request.GET.get("unit")] or units
    curves = Curves(day, shown, stage)
    steps = sorted(curves, key=lambda step: (not step.reason, step.pair_id is None))
    offering = {step.unit for step in steps if step.pair_id}
    return list_page(
        request,
        title=dated(_("Restriction pairs"), day),
        lead=_("What is usable follows each unit's programme, range, network limits and tags."),
        table=StepTable,
        rows=steps,
        empty=_("Offers are sealed until the deadline.") if is_sealed else _("No pairs stand."),
        template=f"{FOLDER}/pairs.html",
        context={
            "market_day": day,
            "stages": list(Stage),
            "stage": stage,
            "units": units,
            "short": [unit for unit in shown if unit in offering and curves.falls_short(unit)],
        },
    )
