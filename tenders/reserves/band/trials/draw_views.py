from typing import Any

import django_tables2 as tables
from django import forms
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404
from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from flex.access.guards import allow
from flex.access.roles import MEMBERS, STAFF
from flex.calendar.rules import Days, start_of, utc_text
from flex.web import exports, formats
from flex.web.columns import TimeColumn
from flex.web.lists import list_page
from tenders.reserves.band.trials import draws
from tenders.reserves.band.trials.models import BandDraw
from tenders.reserves.band.trials.queries import draws_visible_to
from tenders.reserves.days.queries import MANAGERS
from tenders.reserves.units import pages
from tenders.reserves.units import queries as units
from tenders.reserves.units.pages import Link, Section, link, may


class DrawTable(tables.Table):
    month = tables.Column(gettext_lazy("Month"), linkify=("tenders:band-draw", [tables.A("pk")]))
    drawn_at = TimeColumn(gettext_lazy("Drawn on"))

    def render_month(self, record: BandDraw) -> str:
        return str(record)


class CountForm(forms.Form):
    count = forms.IntegerField(label=gettext_lazy("Units to test"), min_value=0)


@allow(*STAFF, *MEMBERS)
def draw_list(request: HttpRequest) -> HttpResponse:
    new = link(_("Draw next month"), "new-band-draw", is_main=True)
    return list_page(
        request,
        title=_("Monthly draws"),
        lead=_("Each draw can be replayed from its seed. Providers see it once its month is over."),
        table=DrawTable,
        rows=draws_visible_to(request.user, timezone.now()).order_by("-month"),
        empty=_("There is no draw to show yet. Next month's is made on the 25th."),
        template=pages.LIST,
        context={"actions": [new] if may(request, MANAGERS) else []},
    )


@allow(*STAFF, *MEMBERS)
def draw(request: HttpRequest, pk: int) -> HttpResponse:
    """Opening the page replays the draw."""
    draw = get_object_or_404(draws_visible_to(request.user, timezone.now()), pk=pk)
    if request.GET.get("export") == "csv":
        hours = map(utc_text, map(start_of, list(Days.month_of(draw.month).period)[::4]))
        weights = [("start", "weight"), *zip(hours, draw.weights, strict=True)]
        return exports.download(weights, name=f"weights-{draw}", kind="csv")
    facts = [
        (_("Drawn on"), formats.when(draw.drawn_at)),
        (_("Seed"), draw.seed),
        (_("SHA-256 of the seed, as in the audit trail"), draws.fingerprint(draw.seed)),
        (_("Sum of the hours' weights"), formats.number(sum(draw.weights))),
    ]
    if may(request, STAFF):
        facts.append((_("Exempt units"), ", ".join(draw.exempt) or formats.NOTHING))
    actions = [Link(_("The hours' weights (CSV)"), "?export=csv")]
    if may(request, MANAGERS) and draw.units:
        actions.append(link(_("Choose how many to test"), "choose-band-tests", pk, is_main=True))
    return pages.record_page(
        request,
        title=_("Draw for %(month)s") % {"month": draw},
        back=link(_("Monthly draws"), "band-draws"),
        actions=actions,
        sections=[_replay(request, draw), Section(_("What the replay uses"), facts)],
    )


def _replay(request: HttpRequest, draw: BandDraw) -> Section:
    tests = list(draw.tests.select_related("unit").order_by("position"))
    agrees = draws.agrees(draw, tests)
    own = set(units.visible_to(request.user).values_list("pk", flat=True))
    rows = [
        (
            test.position,
            test.unit.code,
            link(formats.span(test.span), "band-test", test.pk)
            if test.notified_at or may(request, STAFF)
            else formats.span(test.span),
            test.get_status_display(),
            pages.yes_or_no(agrees[test.pk]),
        )
        for test in tests
        if test.unit_id in own
    ]
    note = _("Replayed now from the seed: it gives the same order and the same hours.")
    if len(tests) != len(draw.units) or not all(agrees.values()):
        note = _("The replay DIFFERS from what is stored. Tell the operator's auditor.")
    headings = [_("Place"), _("Unit"), _("Hour drawn"), _("Stage"), _("Same in the replay")]
    return Section(_("Order and hours"), rows, headings, note=note)


@allow(*MANAGERS)
def new_draw(request: HttpRequest) -> HttpResponse:
    def make(data: dict[str, Any]) -> Link:
        draw = draws.draw_next_month(now=timezone.now(), by=request.user)
        return link(draw, "band-draw", draw.pk)

    return pages.step_page(
        request,
        title=_("Draw next month"),
        lead=formats.span(draws.next_month(timezone.now())),
        back=link(_("Monthly draws"), "band-draws"),
        text=_("A month is drawn only once, among the qualified units that are still untested."),
        act=make,
    )


@allow(*MANAGERS)
def choose(request: HttpRequest, pk: int) -> HttpResponse:
    now = timezone.now()
    draw = get_object_or_404(draws_visible_to(request.user, now), pk=pk)
    ends = {"least": draws.least_count(draw), "most": len(draw.units)}
    return pages.step_page(
        request,
        title=_("Choose how many to test"),
        lead=_("Units are tested in drawn order, and each before its contract ends."),
        back=link(_("Draw for %(month)s") % {"month": draw}, "band-draw", pk),
        text=_("Choose from %(least)s to %(most)s units.") % ends,
        form=pages.bound(request, CountForm),
        act=lambda data: draws.choose_tests(draw=draw, **data, now=now, by=request.user),
    )
