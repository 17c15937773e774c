from collections.abc import Callable
from typing import TypeAlias

from django.conf import settings
from django.core.exceptions import SuspiciousOperation
from django.http import HttpRequest, HttpResponse, HttpResponseBase, JsonResponse
from django.template.loader import render_to_string
from django.utils.translation import gettext

from flex.uploads.operations import leaving_no_orphans

Handler: TypeAlias = Callable[[HttpRequest], HttpResponseBase]
MAX_REQUEST_MEGABYTES = 55


def guard_uploads(get_response: Handler) -> Handler:
    """Refuse an oversized request unread, and delete the files of a failed transaction."""

    def guarded(request: HttpRequest) -> HttpResponseBase:
        if "\0" in request.path:  # PostgreSQL would raise on looking it up.
            raise SuspiciousOperation("The address holds a NUL.")
        limit = getattr(settings, "FOLGA_MAX_REQUEST_MEGABYTES", MAX_REQUEST_MEGABYTES)
        if _length(request) > limit * 1_000_000:
            return _too_large(request, limit)
        with leaving_no_orphans():
            return get_response(request)

    return guarded


def _length(request: HttpRequest) -> int:
    """Django reads no more than this, and nothing if it is not a number."""
    try:
        return int(request.META.get("CONTENT_LENGTH", 0))
    except ValueError:
        return 0


def _too_large(request: HttpRequest, limit: int) -> HttpResponse:
    title = gettext("That is too large to send")
    detail = gettext("A request may hold up to %(limit)s MB. Nothing was stored.") % {
        "limit": limit
    }
    if "text/html" not in request.headers.get("Accept", ""):
        problem = {"type": "about:blank", "title": title, "status": 413, "detail": detail}
        problem |= {"code": "too_large", "errors": []}
        return JsonResponse(problem, status=413, content_type="application/problem+json")
    page = render_to_string("flex/base.html", {"title": title, "lead": detail})
    return HttpResponse(page, status=413)
