import json

from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils import timezone
from django.utils.translation import gettext as _
from django.views.decorators.http import require_http_methods, require_POST, require_safe

from flex.access.guards import allow
from flex.access.roles import Role, access_of
from flex.errors import Refusal
from flex.notifications.packing import unpack
from flex.web.formats import worded
from flex.web.forms import posted, refusals_shown_on
from flex.web.lists import list_page
from flex.webhooks import operations, queries
from flex.webhooks.forms import EndpointForm
from flex.webhooks.models import Endpoint
from flex.webhooks.tables import DeliveryFilter, DeliveryTable


@allow(Role.PROVIDER_ADMINISTRATOR)
@require_http_methods(["GET", "HEAD", "POST"])
def endpoints(request: HttpRequest) -> HttpResponse:
    form = EndpointForm(posted(request))
    provider_id = access_of(request.user).provider_id
    if form.is_valid() and provider_id:
        with refusals_shown_on(form, "url"):
            url = form.cleaned_data["url"]
            added = operations.add_endpoint(provider_id=provider_id, url=url, by=request.user)
            return _secret_page(request, added)
    context = {"title": _("Webhooks"), "form": form, "endpoints": queries.visible_to(request.user)}
    return render(request, "flex/webhooks/endpoints.html", context)


def _secret_page(request: HttpRequest, endpoint: Endpoint) -> HttpResponse:
    context = {"title": _("Copy the signing secret now"), "endpoint": endpoint}
    return render(request, "flex/webhooks/secret.html", context)


@allow(Role.PROVIDER_ADMINISTRATOR)
@require_POST
def change(request: HttpRequest, pk: int) -> HttpResponse:
    endpoint = get_object_or_404(queries.visible_to(request.user), pk=pk)
    action, now, by = request.POST.get("action"), timezone.now(), request.user
    try:
        match action:
            case "rotate":
                seen = request.POST.get("version", "")
                rotated = operations.rotate_secret(endpoint=endpoint, version=seen, now=now, by=by)
                return _secret_page(request, rotated)
            case "test":
                operations.send_test(endpoint=endpoint, now=now, by=by)
                messages.success(request, _("The test is queued. Reload to see how it went."))
                return redirect("flex:webhook_deliveries")
            case "enable" | "disable":
                operations.switch_endpoint(endpoint=endpoint, enabled=action == "enable", by=by)
            case "remove":
                operations.remove_endpoint(endpoint=endpoint, by=by)
            case _unknown:
                raise Http404
    except Refusal as refusal:
        messages.error(request, worded(refusal))
    return redirect("flex:webhooks")


@allow(*queries.LOG_READERS)
@require_safe
def deliveries(request: HttpRequest) -> HttpResponse:
    rows = queries.deliveries_visible_to(request.user).select_related("endpoint__provider")
    return list_page(
        request,
        title=_("Webhook log"),
        lead=_("The calls of the last 90 days. A call that fails is tried again for a day."),
        table=DeliveryTable,
        filters=DeliveryFilter(request.GET, rows.defer("body").order_by("-pk")),
        exclude=() if access_of(request.user).is_staff else ("provider",),
        empty=_("No call has been made yet. A provider’s administrator adds the endpoints."),
    )


@allow(*queries.LOG_READERS)
@require_safe
def delivery(request: HttpRequest, pk: int) -> HttpResponse:
    found = get_object_or_404(queries.deliveries_visible_to(request.user), pk=pk)
    context = {
        "title": found.event,
        "delivery": found,
        "problem": found.error and unpack(found.error),
        "body": json.dumps(json.loads(found.body), indent=2, ensure_ascii=False),
    }
    return render(request, "flex/webhooks/delivery.html", context)
