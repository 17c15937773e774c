"""Whose request it is, and how many pages they may ask for."""

from collections.abc import Callable
from math import ceil
from typing import Any

from django.conf import settings
from django.http import HttpRequest, HttpResponse
from django.template.loader import render_to_string
from django.utils.deprecation import MiddlewareMixin
from rest_framework.throttling import SimpleRateThrottle


def client_address(request: HttpRequest) -> str:
    """Believe only what the site's own proxies added to X-Forwarded-For."""
    hops = request.headers.get("X-Forwarded-For", "").split(",")
    proxies = settings.FOLGA_PROXY_COUNT
    address = hops[-proxies].strip() if 0 < proxies <= len(hops) else ""
    return _without_port(address) or request.META.get("REMOTE_ADDR") or "127.0.0.1"


def _without_port(address: str) -> str:
    if address.startswith("["):
        return address[1:].partition("]")[0]
    return address.partition(":")[0] if address.count(":") == 1 else address


class _PageRate(SimpleRateThrottle):
    def get_rate(self) -> str:
        return settings.FOLGA_PAGE_RATE

    def get_cache_key(self, request: Any, view: Any) -> str:
        return f"folga-pages-{request.user.pk or client_address(request)}"


class PageRateMiddleware(MiddlewareMixin):
    """Limits the portal. The API has limits of its own, and probes of health have none."""

    def process_view(
        self, request: Any, view: Callable[..., object], *_: object
    ) -> HttpResponse | None:
        is_page = hasattr(view, "folga_guard") or request.path_info.startswith("/accounts/")
        if not is_page or getattr(view, "csrf_exempt", False):
            return None
        rate = _PageRate()
        if rate.allow_request(request, None):  # type: ignore[arg-type]
            return None
        wait = {"Retry-After": str(ceil(rate.wait() or 1))}
        return HttpResponse(render_to_string("429.html"), status=429, headers=wait)
