"""Rate limits, counted in the cache that the site's processes share."""

from typing import Any

from django.conf import settings
from django.http import HttpRequest
from rest_framework.request import Request
from rest_framework.settings import api_settings
from rest_framework.throttling import SimpleRateThrottle


class AddressRate(SimpleRateThrottle):
    """For requests without a valid token."""

    def get_rate(self) -> str:
        return getattr(settings, "FOLGA_API_ADDRESS_RATE", "300/minute")

    def get_cache_key(self, request: Request, view: Any) -> str | None:
        if view is not None and request.auth:
            return None
        # Unless told how many proxies there are, DRF would believe any X-Forwarded-For.
        trusted = api_settings.NUM_PROXIES is not None
        address = self.get_ident(request) if trusted else request.META.get("REMOTE_ADDR")
        return f"folga-api-address-{address}"

    def allows(self, request: HttpRequest) -> bool:
        return self.allow_request(Request(request), None)  # type: ignore[arg-type]


class ClientRate(SimpleRateThrottle):
    def get_rate(self) -> str:
        return getattr(settings, "FOLGA_API_CLIENT_RATE", "1200/minute")

    def get_cache_key(self, request: Request, view: Any) -> str | None:
        return f"folga-api-client-{request.user.pk}" if request.auth else None
