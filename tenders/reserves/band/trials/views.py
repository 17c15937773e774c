from collections.abc import Callable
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
from flex.calendar.rules import day_at
from flex.web import formats
from flex.web.columns import TimeColumn
from flex.web.lists import list_page
from tenders.fields.numbers import SignedField
from tenders.reserves.band.auctions.forms import ReasonForm
from tenders.reserves.band.contracts.views import UnitFilter
from tenders.reserves.band.trials import operations
from tenders.reserves.band.trials.models import BandTest
from tenders.reserves.band.trials.queries import visible_to
from tenders.reserves.days.offers import BIDDERS
from tenders.reserves.days.queries import MANAGERS
from tenders.reserves.units import pages
from tenders.reserves.units.pages import Link, Section, link, may, mw_of_watts

Status = BandTest.Status


class TestTable(tables.Table):
    start = TimeColumn(gettext_lazy("Start"), linkify=("tenders:band-test", [tables.A("pk")]))
    unit = tables.Column(gettext_lazy("Unit"), "unit__code")
    status = tables.Column(gettext_lazy("Stage"))


class VerdictForm(forms.Form):
    consumed_mw = SignedField(gettext_lazy("Mean consumption, adjusted for losses (MW)"))


class CommentForm(forms.Form):
    text = forms.CharField(
        label=gettext_lazy("Comment"), max_length=2000, widget=forms.Textarea({"rows": 5})
    )


@allow(*STAFF, *MEMBERS)
def tests(request: HttpRequest) -> HttpResponse:
    rows = visible_to(request.user).exclude(status=Status.DRAWN).order_by("-start")
    return list_page(
        request,
        title=_("Band tests"),
        lead=_("Availability tests are drawn by lot. A provider learns its hour with the notice."),
        table=TestTable,
        filters=UnitFilter(request.GET, rows),
        empty=_("There is no availability test to show yet."),
        template=pages.LIST,
        context={"actions": [link(_("Monthly draws"), "band-draws")]},
    )


@allow(*STAFF, *MEMBERS)
def test(request: HttpRequest, pk: int) -> HttpResponse:
    test = get_object_or_404(visible_to(request.user), pk=pk)
    facts = [
        (_("Stage"), test.get_status_display()),
        (_("It is a retest"), pages.yes_or_no(test.is_retest)),
        (
            _("Notice given"),
            formats.when(test.notified_at) if test.notified_at else formats.NOTHING,
        ),
        (_("Result due by"), formats.day(operations.result_due(test))),
        (_("Comments due by"), pages.day_or_dash(operations.comments_due(test))),
    ]
    sections = [Section(_("Availability test"), facts, note=test.note)]
    if test.programme_w is not None and test.band_w is not None:
        figures = [
            (_("Programme"), mw_of_watts(test.programme_w)),
            (_("Band held"), mw_of_watts(test.band_w)),
            (_("Reserve offered"), mw_of_watts(test.offered_w)),
            (_("Most consumption allowed"), mw_of_watts(test.programme_w - test.band_w)),
            (_("Consumption"), mw_of_watts(test.consumed_w)),
        ]
        note = _(
            "A unit passes if its offer covers the band and it consumes no more than its "
            "programme less the band, within the dispatch tolerance."
        )
        sections.insert(0, Section(figures=figures, note=note))
    if comments := [(formats.when(one.made_at), one.text) for one in test.comments.all()]:
        sections.append(Section(_("Comments"), comments))
    return pages.record_page(
        request,
        title=f"{test.unit.code} · {formats.span(test.span)}",
        back=link(_("Band tests"), "band-tests"),
        actions=_actions(request, test),
        sections=sections,
    )


def _actions(request: HttpRequest, test: BandTest) -> list[Link]:
    due, status = operations.comments_due(test), test.status
    may_comment = due and day_at(timezone.now()) <= due and status != Status.RESCHEDULED
    may_void = status in (Status.PLANNED, Status.NOTIFIED, Status.FAILED)
    steps = [
        (_("Give the notice now"), "notify-band-test", MANAGERS, status == Status.PLANNED),
        (_("Record the result"), "decide-band-test", MANAGERS, status == Status.NOTIFIED),
        (_("Void and draw again"), "reschedule-band-test", MANAGERS, may_void),
        (_("Send a comment"), "comment-band-test", BIDDERS, may_comment),
    ]
    return [
        link(text, route, test.pk) for text, route, who, on in steps if on and may(request, who)
    ]


def _step(
    request: HttpRequest,
    pk: int,
    operation: Callable[..., None],
    form: type[forms.Form],
    title: str,
    text: str,
    **more: Any,
) -> HttpResponse:
    test = get_object_or_404(visible_to(request.user), pk=pk)
    return pages.step_page(
        request,
        title=title,
        back=link(f"{test.unit.code} · {formats.span(test.span)}", "band-test", pk),
        text=text,
        form=pages.bound(request, form),
        act=lambda data: operation(test=test, **data, **more, by=request.user),
    )


@allow(*MANAGERS)
def notify(request: HttpRequest, pk: int) -> HttpResponse:
    text = _("The notice goes out by itself about half an hour before the test.")
    title, now = _("Give the notice now"), timezone.now()
    return _step(request, pk, operations.give_notice, forms.Form, title, text, now=now)


@allow(*MANAGERS)
def decide(request: HttpRequest, pk: int) -> HttpResponse:
    text = _("The verdict follows from the unit's programme and offer. A failure suspends payment.")
    title, now = _("Record the result"), timezone.now()
    return _step(request, pk, operations.decide, VerdictForm, title, text, now=now)


@allow(*MANAGERS)
def reschedule(request: HttpRequest, pk: int) -> HttpResponse:
    text = _("For a meter failure or force majeure. The unit enters the next draw.")
    return _step(request, pk, operations.reschedule, ReasonForm, _("Void and draw again"), text)


@allow(*BIDDERS)
def comment(request: HttpRequest, pk: int) -> HttpResponse:
    text = _("The operator reads it, and may void the test for a meter failure or force majeure.")
    title, now = _("Send a comment"), timezone.now()
    return _step(request, pk, operations.comment, CommentForm, title, text, now=now)
