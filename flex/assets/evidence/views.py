import django_filters
import django_tables2 as tables
from django import forms
from django.contrib import messages
from django.db.models import Case, When
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils import timezone
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import require_safe

from flex.access.guards import allow
from flex.access.roles import STAFF, Role
from flex.assets import queries
from flex.assets.claims.forms import MAX_REASON_LENGTH
from flex.assets.evidence import operations
from flex.assets.models import PAPERS, Evidence
from flex.assets.plans import Paper
from flex.assets.registration import EDITORS
from flex.assets.tables import provider_filter
from flex.assets.views import asset_or_404, form_page
from flex.uploads.forms import DocumentField
from flex.web.columns import TimeColumn
from flex.web.forms import posted, refusals_shown_on
from flex.web.lists import ChoiceFilter, list_page


class SendForm(forms.Form):
    file = DocumentField(label=_("File"), kinds=("pdf", "png", "jpeg"))


class CheckForm(forms.Form):
    reason = forms.CharField(
        label=_("Reason for refusing"), required=False, max_length=MAX_REASON_LENGTH
    )


class EvidenceTable(tables.Table):
    asset = tables.Column(
        _("Asset"), linkify=("flex:asset", [tables.A("asset_id")]), order_by="asset__name"
    )
    provider = tables.Column(_("Provider"), accessor="asset__provider__name")
    paper = tables.Column(_("Document"))
    sent_at = TimeColumn(_("Sent on"), accessor="document__uploaded_at")
    status = tables.Column(_("Status"))


class EvidenceFilter(django_filters.FilterSet):
    provider = provider_filter("asset__provider")
    status = ChoiceFilter(choices=Evidence.Status.choices, label=_("Status"))


@allow(*STAFF)
@require_safe
def documents(request: HttpRequest) -> HttpResponse:
    rows = queries.evidence_visible_to(request.user).select_related("asset__provider", "document")
    waiting_first = Case(When(status=Evidence.Status.WAITING, then=0), default=1)
    return list_page(
        request,
        title=_("Planned assets’ documents"),
        table=EvidenceTable,
        filters=EvidenceFilter(request.GET, rows.order_by(waiting_first, "pk")),
        empty=_("No document has been sent yet. Providers send them from a planned asset’s page."),
    )


@allow(*EDITORS)
@form_page
def send(request: HttpRequest, pk: int, paper: str) -> HttpResponse:
    asset = asset_or_404(request, pk)
    if paper not in PAPERS:
        raise Http404
    form = SendForm(posted(request), request.FILES or None)
    if form.is_valid():
        with refusals_shown_on(form, "file"):
            upload = form.cleaned_data["file"]
            operations.send_evidence(
                asset=asset, paper=Paper(paper), upload=upload, by=request.user
            )
            messages.success(request, gettext("The operator will check the document."))
            return redirect("flex:asset", pk)
    page = {"title": PAPERS[paper], "button": _("Send the document"), "asset": asset, "form": form}
    return render(request, "flex/assets/step.html", page)


@allow(Role.REVIEWER)
@form_page
def check(request: HttpRequest, pk: int) -> HttpResponse:
    evidence = get_object_or_404(queries.evidence_visible_to(request.user), pk=pk)
    form = CheckForm(posted(request))
    if form.is_valid():
        accept = request.POST.get("decision") == "accept"
        with refusals_shown_on(form):
            operations.check_evidence(
                evidence=evidence,
                accept=accept,
                reason="" if accept else form.cleaned_data["reason"],
                now=timezone.now(),
                by=request.user,
            )
            messages.success(request, gettext("The provider was told of your decision."))
            return redirect("flex:asset", evidence.asset_id)
    page = {"title": PAPERS[evidence.paper], "evidence": evidence, "asset": evidence.asset}
    return render(request, "flex/assets/check.html", {**page, "form": form})
