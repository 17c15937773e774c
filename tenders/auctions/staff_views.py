"""The pages on which a reviewer drafts, publishes, extends and cancels."""

from django import forms
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils import timezone
from django.utils.translation import gettext as _

from flex.access.guards import allow
from flex.access.roles import Role
from flex.web import formats
from flex.web.forms import posted, refusals_shown_on
from tenders.auctions import operations
from tenders.auctions.forms import CancellationForm, ExtensionForm, LotForm, TenderForm
from tenders.auctions.models import Lot, Tender
from tenders.auctions.queries import lots_visible_to, visible_to

reviewers = allow(Role.REVIEWER)


@reviewers
def new_tender(request: HttpRequest) -> HttpResponse:
    form = TenderForm(posted(request))
    if form.is_valid():
        with refusals_shown_on(form):
            tender = operations.create_tender(
                **form.cleaned_data, now=timezone.now(), by=request.user
            )
            return redirect("tenders:add-lots", tender.pk)
    lead = _("It stays a draft, seen only by staff, until you publish it.")
    return _ask(request, None, form, _("New tender"), lead, _("Go on to the zones"))


@reviewers
def edit_tender(request: HttpRequest, pk: int) -> HttpResponse:
    tender = _tender(request, pk)
    form = TenderForm(posted(request), initial=vars(tender))
    if form.is_valid():
        with refusals_shown_on(form):
            operations.edit_tender(
                tender=tender, **form.cleaned_data, now=timezone.now(), by=request.user
            )
            return _done(request, tender, _("The draft was saved."))
    return _ask(request, tender, form, _("Edit the draft"), "", _("Save the draft"))


@reviewers
def discard_tender(request: HttpRequest, pk: int) -> HttpResponse:
    tender, form = _tender(request, pk), forms.Form(posted(request))
    if form.is_valid():
        with refusals_shown_on(form):
            operations.discard_tender(tender=tender, by=request.user)
            messages.success(request, _("The draft was discarded."))
            return redirect("tenders:manage-tenders")
    lead, title = _("The draft and the terms of all its zones are deleted."), _("Discard the draft")
    return _ask(request, tender, form, title, lead, title, danger=True)


@reviewers
def add_lots(request: HttpRequest, pk: int) -> HttpResponse:
    tender = _tender(request, pk)
    form = LotForm(posted(request), tender=tender)
    if _is_ready(request, form):
        with refusals_shown_on(form):
            zones = list(form.cleaned_data["zones"])
            operations.add_lots(tender=tender, zones=zones, terms=form.as_terms(), by=request.user)
            return _done(request, tender, _("The zones were added. You can now adjust each one."))
    page = {"title": _("Add zones"), "tender": tender, "form": form}
    return render(request, "tenders/auctions/lot_form.html", page)


@reviewers
def edit_lot(request: HttpRequest, pk: int) -> HttpResponse:
    lot = _lot(request, pk)
    form = LotForm(posted(request), tender=lot.tender, lot=lot)
    if _is_ready(request, form):
        with refusals_shown_on(form):
            operations.edit_lot(lot=lot, terms=form.as_terms(), by=request.user)
            return _done(request, lot.tender, _("The draft was saved."))
    title = _("Terms for %(zone)s") % {"zone": lot.zone}
    page = {"title": title, "tender": lot.tender, "form": form, "lot": lot}
    return render(request, "tenders/auctions/lot_form.html", page)


@reviewers
def remove_lot(request: HttpRequest, pk: int) -> HttpResponse:
    lot, form = _lot(request, pk), forms.Form(posted(request))
    if form.is_valid():
        with refusals_shown_on(form):
            operations.remove_lot(lot=lot, by=request.user)
            return _done(request, lot.tender, _("The draft was saved."))
    title = _("Remove %(zone)s from the draft") % {"zone": lot.zone}
    return _ask(request, lot.tender, form, title, "", _("Remove from the draft"), danger=True)


@reviewers
def publish_tender(request: HttpRequest, pk: int) -> HttpResponse:
    tender, form = _tender(request, pk), forms.Form(posted(request))
    if form.is_valid():
        with refusals_shown_on(form):
            operations.publish_tender(tender=tender, now=timezone.now(), by=request.user)
            return _done(request, tender, _("The tender is published and open to bids."))
    lead = _(
        "Anyone will see it, and providers with an asset in its zones are notified. Bids close "
        "at %(deadline)s. Afterwards you can only extend the deadline or cancel a zone."
    ) % {"deadline": formats.when(tender.deadline)}
    return _ask(request, tender, form, _("Publish the tender"), lead, _("Publish the tender"))


@reviewers
def extend_tender(request: HttpRequest, pk: int) -> HttpResponse:
    tender = _tender(request, pk)
    form = ExtensionForm(posted(request), initial={"deadline": tender.deadline})
    if form.is_valid():
        with refusals_shown_on(form, "deadline"):
            operations.extend_deadline(
                tender=tender, **form.cleaned_data, now=timezone.now(), by=request.user
            )
            return _done(request, tender, _("The deadline was extended."))
    lead = _("It applies to every zone, and cannot be brought forward again.")
    return _ask(request, tender, form, _("Extend the deadline"), lead, _("Extend the deadline"))


@reviewers
def cancel_lot(request: HttpRequest, pk: int) -> HttpResponse:
    lot, form = _lot(request, pk), CancellationForm(posted(request))
    if form.is_valid():
        with refusals_shown_on(form):
            operations.cancel_lot(lot=lot, **form.cleaned_data, now=timezone.now(), by=request.user)
            return _done(request, lot.tender, _("The tender was cancelled in this zone."))
    title = _("Cancel the tender in %(zone)s") % {"zone": lot.zone}
    lead = _(
        "This cannot be undone. If the deadline is still ahead, the bids stay sealed for good."
    )
    return _ask(request, lot.tender, form, title, lead, _("Cancel this zone"), danger=True)


def _tender(request: HttpRequest, pk: int) -> Tender:
    return get_object_or_404(visible_to(request.user), pk=pk)


def _lot(request: HttpRequest, pk: int) -> Lot:
    return get_object_or_404(lots_visible_to(request.user), pk=pk)


def _is_ready(request: HttpRequest, form: LotForm) -> bool:
    if action := request.POST.get("rearrange"):
        form.rearrange(action)
        return False
    return form.is_valid()


def _done(request: HttpRequest, tender: Tender, message: str) -> HttpResponse:
    messages.success(request, message)
    return redirect("tenders:tender", tender.pk)


def _ask(
    request: HttpRequest,
    tender: Tender | None,
    form: forms.Form,
    title: str,
    lead: str,
    button: str,
    *,
    danger: bool = False,
) -> HttpResponse:
    page = {"title": title, "lead": lead, "tender": tender, "form": form, "button": button}
    return render(request, "tenders/auctions/ask.html", page | {"danger": danger})
