"""The published rankings, which anyone may read, and bidders' comments on them."""

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.utils import timezone
from django.utils.translation import gettext as _

from flex.access.guards import allow, public
from flex.access.pages import own_provider
from flex.access.roles import Role, access_of
from flex.web.forms import posted, refusals_shown_on
from flex.web.lists import list_page
from tenders.awards import queries, tables
from tenders.awards.forms import TextForm
from tenders.awards.operations import COMMENTERS, comment_on_ranking
from tenders.awards.rules import last_day_before

OWN_BIDS_SHOWN = 200


@public
def rankings(request: HttpRequest) -> HttpResponse:
    lots = queries.ranked_lots(timezone.now()).order_by("-ranking__published_at")
    return list_page(
        request,
        title=_("Rankings"),
        lead=_("The bids of each zone in their order of merit, and the providers selected."),
        table=tables.RankedLotTable,
        filters=tables.LotFilter(request.GET, lots),
        empty=_("No ranking has been published yet. Each follows its tender’s deadline."),
    )


@public
def ranking(request: HttpRequest, pk: int) -> HttpResponse:
    return _ranking_page(request, pk, TextForm(label=_("Your comment")))


@allow(*COMMENTERS)
def comment(request: HttpRequest, pk: int) -> HttpResponse:
    lot = get_object_or_404(queries.ranked_lots(timezone.now()), pk=pk)
    provider = own_provider(request)
    form = TextForm(posted(request), label=_("Your comment"))
    if form.is_valid():
        with refusals_shown_on(form):
            text, now = form.cleaned_data["text"], timezone.now()
            comment_on_ranking(lot=lot, provider=provider, text=text, now=now, by=request.user)
            messages.success(request, _("Your comment was sent to the operator."))
            return redirect("tenders:ranking", lot.pk)
    return _ranking_page(request, pk, form)


def _ranking_page(request: HttpRequest, pk: int, form: TextForm) -> HttpResponse:
    now, access = timezone.now(), access_of(request.user)
    lot = get_object_or_404(queries.ranked_lots(now), pk=pk)
    record = lot.ranking
    assert record.comments_until is not None
    own = queries.own_lines(request.user).filter(ranking=record).order_by("position")
    own_lines = list(own.select_related("bid__pass_over", "bid__award__contract")[:OWN_BIDS_SHOWN])
    comments = queries.comments_visible_to(request.user).filter(ranking=record)
    is_open = now < record.comments_until
    lines = record.lines.select_related("bid").order_by("position")
    return list_page(
        request,
        title=_("Ranking: %(zone)s") % {"zone": lot.zone.name},
        table=tables.RankingTable,
        filters=tables.RankingFilter(request.GET, lines),
        empty=_("No bid was made in this zone."),
        template="tenders/awards/ranking.html",
        context={
            "lot": lot,
            "ranking": record,
            "last_comment_day": last_day_before(record.comments_until),
            "selected": queries.selected_providers(record),
            "changes": record.changes.select_related("bid"),
            "own_lines": own_lines,
            "own_count": own.count(),
            "comments": comments.select_related("provider"),
            "is_staff": access.is_staff,
            "may_answer": access.has(Role.REVIEWER),
            "form": form,
            "may_comment": form.is_bound or (own_lines and is_open and access.has(*COMMENTERS)),
        },
    )
