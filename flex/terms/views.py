from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils import timezone
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST, require_safe

from flex.access.guards import allow, public
from flex.access.roles import Role, access_of
from flex.calendar.rules import day_at
from flex.providers import queries as providers
from flex.terms import operations, queries
from flex.terms.forms import TermsForm
from flex.terms.markup import as_html
from flex.terms.models import TermsAcceptance, TermsVersion
from flex.web.forms import posted, refusals_announced, refusals_shown_on


@public
@require_safe
def terms(request: HttpRequest, number: int | None = None) -> HttpResponse:
    today, access = day_at(timezone.now()), access_of(request.user)
    live = queries.current_and_coming(today)
    shown = live[0] if live else None
    if number is not None:
        shown = get_object_or_404(TermsVersion, number=number)
    accepted = TermsAcceptance.objects.filter(provider=access.provider_id, version=shown).first()
    context = {
        "title": _("Terms of the market"),
        "shown": shown,
        "html": as_html(shown.text) if shown else "",
        "versions": TermsVersion.objects.defer("text_pt", "text_en"),
        "live": live,
        "today": today,
        "accepted": accepted,
        "may_accept": shown in live and not accepted and access.has(Role.PROVIDER_ADMINISTRATOR),
        "may_publish": access.has(Role.ADMINISTRATOR),
    }
    return render(request, "flex/terms/terms.html", context)


@allow(Role.PROVIDER_ADMINISTRATOR)
@require_POST
def accept(request: HttpRequest, number: int) -> HttpResponse:
    version = get_object_or_404(TermsVersion, number=number)
    provider = providers.visible_to(request.user).get()
    with refusals_announced(request):
        operations.accept_terms(
            provider=provider, version=version, now=timezone.now(), by=request.user
        )
        messages.success(request, _("Your acceptance was recorded."))
    return redirect("flex:terms-version", number)


@allow(Role.ADMINISTRATOR)
def publish(request: HttpRequest) -> HttpResponse:
    initial: dict[str, object] = {"number": 1}
    if latest := TermsVersion.objects.first():
        initial = {
            "number": latest.number + 1,
            "text_pt": latest.text_pt,
            "text_en": latest.text_en,
        }
    form = TermsForm(posted(request), initial=initial)
    previews = {}
    if form.is_valid() and "preview" in request.POST:
        previews = {code: as_html(form.cleaned_data[f"text_{code}"]) for code in ("pt", "en")}
    elif form.is_valid():
        with refusals_shown_on(form):
            new = operations.publish_terms(**form.cleaned_data, now=timezone.now(), by=request.user)
            messages.success(request, _("The version was published, and everyone was told."))
            return redirect("flex:terms-version", new.number)
    context = {"title": _("Publish a version of the terms"), "form": form, "previews": previews}
    return render(request, "flex/terms/publish.html", context)
