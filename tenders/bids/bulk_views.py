from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import ngettext
from django.views.decorators.http import require_POST

from flex.access.guards import allow
from flex.access.pages import own_provider
from flex.access.roles import user_id_of
from flex.errors import Refusal
from flex.providers.operations import require_trading
from flex.web import exports, formats
from flex.web.forms import bound, refusals_shown_on
from tenders.auctions.models import Tender
from tenders.auctions.queries import published
from tenders.bids import bulk, operations
from tenders.bids.forms import SheetForm
from tenders.bids.operations import BIDDERS
from tenders.bids.sheet import read_sheet

ERRORS_SHOWN = 200


@allow(*BIDDERS)
def bid_template(request: HttpRequest, pk: int) -> HttpResponse:
    tender, portuguese = get_object_or_404(published(), pk=pk), formats.in_portuguese()
    rows = bulk.template_rows(tender, own_provider(request), timezone.now(), portuguese=portuguese)
    kind = "csv" if request.GET.get("export") == "csv" else "xlsx"
    return exports.download(rows, name=f"{'propostas' if portuguese else 'bids'}-{pk}", kind=kind)


@allow(*BIDDERS)
def upload_bids(request: HttpRequest, pk: int) -> HttpResponse:
    tender = get_object_or_404(published(), pk=pk)
    form = bound(request, SheetForm)
    page = {"title": _("Bids from a spreadsheet"), "tender": tender, "form": form}
    if form.is_valid():
        with refusals_shown_on(form):
            preview = _preview(request, tender, form)
            if not preview.errors:
                ticket = bulk.ticket_for(preview.proposals, tender, user_id_of(request.user))
                page |= {"title": _("Check your bids"), "preview": preview, "ticket": ticket}
                page["power_w"] = sum(one.offer.power_w for one in preview.proposals)
                return render(request, "tenders/bids/preview.html", page)
            page |= {"errors": preview.errors[:ERRORS_SHOWN], "error_count": len(preview.errors)}
    return render(request, "tenders/bids/upload.html", page)


@allow(*BIDDERS)
@require_POST
def submit_bids(request: HttpRequest, pk: int) -> HttpResponse:
    tender = get_object_or_404(published(), pk=pk)
    try:
        offers = bulk.offers_in(request.POST.get("ticket", ""), tender, user_id_of(request.user))
        bids = operations.submit_bids(
            offers=offers, provider=own_provider(request), now=timezone.now(), by=request.user
        )
    except Refusal as refusal:
        messages.error(request, f"{formats.worded(refusal)} {_('No bid was submitted.')}")
        return redirect("tenders:upload-bids", pk)
    received = ngettext("%(count)s bid was received.", "%(count)s bids were received.", len(bids))
    messages.success(request, received % {"count": formats.number(len(bids))})
    return redirect(f"{reverse('tenders:bids')}?tender={pk}")


def _preview(request: HttpRequest, tender: Tender, form: SheetForm) -> bulk.Preview:
    provider, now, file = own_provider(request), timezone.now(), form.cleaned_data["file"]
    require_trading(provider)
    operations.require_in_time(tender, now)
    sheet = read_sheet(file.read(), name=file.name, decimal=form.cleaned_data["decimal"] or None)
    return bulk.preview(sheet, tender, provider, now)
