"""Staff's pages, from a lot's deadline to its publication."""

from collections.abc import Callable
from typing import Any

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from flex.access.guards import allow
from flex.access.roles import STAFF, Role, access_of
from flex.errors import Refusal
from flex.web.formats import worded
from flex.web.forms import posted, refusals_shown_on
from flex.web.lists import list_page
from tenders.auctions.models import Lot
from tenders.awards import decisions, lines, operations, queries, tables
from tenders.awards.forms import AwardForm, TextForm
from tenders.awards.loading import proposal_for, publication_due
from tenders.awards.models import Ranking
from tenders.awards.rules import last_day_before
from tenders.bids import queries as bids
from tenders.bids.models import Bid


@allow(*STAFF)
def awards(request: HttpRequest) -> HttpResponse:
    lots = queries.closed_lots(request.user, timezone.now()).order_by("-tender__deadline", "zone")
    return list_page(
        request,
        title=_("Awards"),
        lead=_("Each zone whose deadline has passed. Open one to see its merit order."),
        table=tables.ClosedLotTable,
        filters=tables.ClosedLotFilter(request.GET, lots),
        empty=_("No tender has reached its deadline yet. Bids stay sealed until then."),
    )


@allow(*STAFF)
def merit_order(request: HttpRequest, pk: int) -> HttpResponse:
    lot = _lot(request, pk)
    ranking = Ranking.objects.filter(lot=lot).first()
    page: dict[str, Any] = {"lot": lot, "ranking": ranking, "now": timezone.now()}
    if ranking and ranking.published_at:
        rows = lines.published_lines(lot)
    else:
        proposal = proposal_for(lot)
        rows = lines.proposed_lines(lot, proposal)
        awarded = bool(ranking and not ranking.rejection_reason)
        due = publication_due(lot)
        page |= {
            "proposal": proposal,
            "form": AwardForm(),
            "due": due,
            "last_day": last_day_before(due),
            "outdated": awarded and decisions.is_outdated(lot, proposal),
            "overshoot": next((row for row in rows if row.awarded_w and row.overshoot_w), None),
            "lacking": sum(place.offer.lacks_documents for place in proposal.order.places),
            "may_decide": access_of(request.user).has(Role.REVIEWER) and not lot.cancelled_at,
        }
    made = queries.visible_to(request.user).filter(bid__lot=lot).order_by("pk")
    return list_page(
        request,
        title=_("Merit order: %(zone)s") % {"zone": lot.zone.name},
        table=tables.MeritTable,
        rows=rows,
        empty=_("No bid was made in this zone."),
        template="tenders/awards/merit_order.html",
        context={
            **page,
            "stage": queries.Stage(vars(lot)["stage"]).label,
            "curve": lines.supply_curve(lot, rows),
            "awards": made.select_related("bid__provider", "contract"),
        },
    )


@allow(Role.REVIEWER)
@require_POST
def award_lot(request: HttpRequest, pk: int) -> HttpResponse:
    lot, form = _lot(request, pk), AwardForm(request.POST)
    choices = form.cleaned_data if form.is_valid() else {}
    done = _("The award is recorded. Providers learn of it when you publish the ranking.")
    return _act(request, lot.pk, done, decisions.award_lot, lot=lot, **choices)


@allow(Role.REVIEWER)
@require_POST
def take_back(request: HttpRequest, pk: int) -> HttpResponse:
    lot = _lot(request, pk)
    done = _("The decision was taken back.")
    return _act(request, lot.pk, done, decisions.take_back_decision, lot=lot)


@allow(Role.REVIEWER)
@require_POST
def publish(request: HttpRequest, pk: int) -> HttpResponse:
    lot = _lot(request, pk)
    done = _("The ranking is published, and the bidders are being told.")
    return _act(request, lot.pk, done, decisions.publish_ranking, lot=lot)


@allow(Role.REVIEWER)
@require_POST
def restore_bid(request: HttpRequest, pk: int) -> HttpResponse:
    bid = _bid(request, pk)
    done = _("The bid is back in the merit order. Check the order, then award the zone.")
    return _act(request, bid.lot_id, done, decisions.restore_bid, bid=bid)


@allow(Role.REVIEWER)
def pass_over(request: HttpRequest, pk: int) -> HttpResponse:
    bid = _bid(request, pk)
    return _ask(
        request,
        lambda text: decisions.pass_over(bid=bid, reason=text, **_who(request)),
        title=_("Pass over bid %(bid)s") % {"bid": bid.code},
        lead=_(
            "The next bids take its place, and any award so far is taken back. Its bidder will "
            "read your reason once the ranking is published."
        ),
        label=_("Reason"),
        button=_("Pass over"),
        done=_("The bid was passed over. Check the order, then award the zone."),
        back=reverse("tenders:merit-order", args=[bid.lot_id]),
    )


@allow(Role.REVIEWER)
def reject_bids(request: HttpRequest, pk: int) -> HttpResponse:
    lot = _lot(request, pk)
    return _ask(
        request,
        lambda text: decisions.reject_bids(lot=lot, reason=text, **_who(request)),
        title=_("Reject the bids: %(zone)s") % {"zone": lot.zone.name},
        lead=_("No bid is selected. Your reason is published with the ranking."),
        label=_("Reason"),
        button=_("Reject the bids"),
        done=_("The bids are rejected. Providers learn of it when you publish the ranking."),
        back=reverse("tenders:merit-order", args=[lot.pk]),
    )


@allow(Role.REVIEWER)
def answer_comment(request: HttpRequest, pk: int) -> HttpResponse:
    comment = get_object_or_404(queries.comments_visible_to(request.user), pk=pk)
    return _ask(
        request,
        lambda text: operations.answer_comment(comment=comment, answer=text, **_who(request)),
        title=_("Answer %(provider)s") % {"provider": comment.provider.name},
        lead=str(comment.ranking.lot),
        quote=comment.text,
        label=_("Your answer"),
        button=_("Send the answer"),
        done=_("Your answer was sent."),
        back=reverse("tenders:ranking", args=[comment.ranking.lot_id]),
    )


def _lot(request: HttpRequest, pk: int) -> Lot:
    return get_object_or_404(queries.closed_lots(request.user, timezone.now()), pk=pk)


def _bid(request: HttpRequest, pk: int) -> Bid:
    return get_object_or_404(bids.visible_to(request.user, timezone.now()), pk=pk)


def _who(request: HttpRequest) -> dict[str, Any]:
    return {"now": timezone.now(), "by": request.user}


def _act(
    request: HttpRequest, lot_id: int, done: str, operation: Callable[..., object], **values: Any
) -> HttpResponse:
    """Run an operation that a button asked for, and go back to the merit order."""
    try:
        operation(**values, **_who(request))
        messages.success(request, done)
    except Refusal as refusal:
        messages.error(request, worded(refusal))
    return redirect("tenders:merit-order", lot_id)


def _ask(request: HttpRequest, operation: Callable[[str], object], **page: str) -> HttpResponse:
    """Ask for a text, and run an operation with it."""
    form = TextForm(posted(request), label=page["label"])
    if form.is_valid():
        with refusals_shown_on(form):
            operation(form.cleaned_data["text"])
            messages.success(request, page["done"])
            return redirect(page["back"])
    return render(request, "tenders/awards/text.html", {**page, "form": form})
