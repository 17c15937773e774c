from django.contrib import messages
from django.db.models import F
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _
from django.views.decorators.http import require_http_methods, require_safe

from flex.access.guards import allow
from flex.access.roles import access_of
from flex.api import operations
from flex.api.clients.forms import ClientForm
from flex.api.clients.tables import ClientTable
from flex.api.queries import MANAGERS, visible_to
from flex.providers.models import Provider
from flex.web.forms import posted, refusals_shown_on
from flex.web.lists import list_page


@allow(*MANAGERS)
@require_safe
def clients(request: HttpRequest) -> HttpResponse:
    return list_page(
        request,
        title=_("API clients"),
        lead=_("Each client lets one of your systems use the API in your organisation’s name."),
        table=ClientTable,
        rows=visible_to(request.user).order_by(F("revoked_at").desc(nulls_first=True), "-pk"),
        empty=_("There are no API clients yet. Create one for each system that you connect."),
        template="flex/api/clients.html",
    )


@allow(*MANAGERS)
@require_http_methods(["GET", "HEAD", "POST"])
def create(request: HttpRequest) -> HttpResponse:
    provider = Provider.objects.filter(pk=access_of(request.user).provider_id or 0).first()
    data = posted(request)
    form = ClientForm(data, provider=provider is not None)
    if form.is_valid():
        with refusals_shown_on(form):
            client, secret = operations.create_client(
                **form.cleaned_data, provider=provider, now=timezone.now(), by=request.user
            )
            # No redirect: the secret would have to wait in the session or in a cookie.
            token_url = request.build_absolute_uri(reverse("folga_api:token"))
            shown = {"title": client.name, "api_client": client, "secret": secret}
            return render(request, "flex/api/secret.html", shown | {"token_url": token_url})
    return render(request, "flex/api/create.html", {"title": _("New API client"), "form": form})


@allow(*MANAGERS)
@require_http_methods(["GET", "HEAD", "POST"])
def revoke(request: HttpRequest, pk: int) -> HttpResponse:
    client = get_object_or_404(visible_to(request.user), pk=pk)
    if request.method == "POST":
        operations.revoke_client(client=client, now=timezone.now(), by=request.user)
        messages.success(request, _("API client “%(name)s” was revoked") % {"name": client.name})
        return redirect("flex:api_clients")
    context = {"title": _("Revoke the client"), "api_client": client}
    return render(request, "flex/api/revoke.html", context)
