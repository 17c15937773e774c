"""For monitors. Those open to anyone give codes, and never a cause or a figure."""

from django.conf import settings
from django.contrib.auth.decorators import login_not_required
from django.db import Error
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.utils import timezone
from django.utils.crypto import constant_time_compare
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe

from settlement.monitoring.queries import problems
from settlement.monitoring.readiness import unready_parts


@login_not_required
@never_cache
@require_safe
def live(request: HttpRequest) -> HttpResponse:
    return _verdict([])


@login_not_required
@never_cache
@require_safe
def ready(request: HttpRequest) -> HttpResponse:
    return _verdict(unready_parts())


@login_not_required
@never_cache
@require_safe
def jobs(request: HttpRequest) -> HttpResponse:
    try:
        return _verdict([problem.code for problem in problems(timezone.now())])
    except Error:
        return _verdict(["database"])


@login_not_required
@never_cache
@require_safe
def metrics(request: HttpRequest) -> HttpResponse:
    if not (token := getattr(settings, "FOLGA_METRICS_TOKEN", "")):
        return HttpResponse(status=404)
    if not constant_time_compare(request.headers.get("Authorization", ""), f"Bearer {token}"):
        return HttpResponse(status=401, headers={"WWW-Authenticate": "Bearer"})
    from settlement.monitoring.metrics import exposition  # Most sites never load the library.

    try:
        text = exposition(timezone.now())
    except Error:
        return _verdict(["database"])
    return HttpResponse(text, content_type="text/plain; version=0.0.4; charset=utf-8")


def _verdict(found: list[str]) -> HttpResponse:
    return JsonResponse({"ok": not found, "problems": found}, status=503 if found else 200)
