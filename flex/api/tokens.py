"""OAuth 2 client credentials (RFC 6749, section 4.4): issuing tokens and recognising them."""

import hashlib
import math
from dataclasses import dataclass
from typing import Any

from django.contrib.auth import get_user_model
from django.contrib.auth.decorators import login_not_required
from django.db import DataError
from django.db.models import QuerySet, Subquery
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.utils import timezone
from django.views.decorators.csrf import csrf_exempt
from django.views.decorators.debug import sensitive_post_parameters
from django.views.decorators.http import require_POST
from oauth2_provider.models import get_access_token_model
from oauth2_provider.oauth2_backends import OAuthLibCore
from oauth2_provider.oauth2_validators import OAuth2Validator
from oauthlib.oauth2 import BackendApplicationServer
from rest_framework.authentication import BaseAuthentication
from rest_framework.request import Request

from flex.api.limits import AddressRate
from flex.api.models import ApiClient
from flex.compiled import Blank, compiled

TOKEN_SECONDS = 3600


@dataclass(frozen=True)
class Bearer:
    """A request's `auth`: who calls, and the scopes of the token that it showed."""

    client: ApiClient
    scopes: frozenset[str]


class BearerAuthentication(BaseAuthentication):
    """Takes a token from the `Authorization` header alone: never a cookie, a form or an address."""

    def authenticate(self, request: Request) -> tuple[Any, Bearer] | None:
        scheme, _, text = request.headers.get("Authorization", "").partition(" ")
        if scheme.lower() != "bearer":
            return None
        checksum = hashlib.sha256(text.strip().encode()).hexdigest()
        if (client := _holder(token_checksum=checksum, expires=timezone.now())) is None:
            return None
        if (user := _user(pk=client.user_id)) is None or not user.is_active:
            return None
        client.user = user
        scopes = frozenset(client.token_scope.split()).intersection(client.scopes)
        return user, Bearer(client, scopes)

    def authenticate_header(self, request: Request) -> str:
        return 'Bearer error="invalid_token"' if "Authorization" in request.headers else "Bearer"


@compiled
def _holder() -> QuerySet[Any]:
    """Find the client of a token, unless the token has ended or the client was revoked."""
    model = get_access_token_model()
    tokens = model.objects.filter(
        token_checksum=Blank(model, "token_checksum"), expires__gt=Blank(model, "expires")
    )
    return ApiClient.objects.filter(
        client_id=Subquery(tokens.values("application__client_id")), revoked_at=None
    ).annotate(token_scope=Subquery(tokens.values("scope")))


@compiled
def _user() -> QuerySet[Any]:
    model = get_user_model()
    return model._base_manager.filter(pk=Blank(model, "pk"))


def _active(client_id: str | None) -> ApiClient | None:
    clients = ApiClient.objects.filter(client_id=client_id, revoked_at=None)
    client = clients.select_related("user").first()
    return client if client and client.user.is_active else None


class _Validator(OAuth2Validator):
    """Serves Folga's clients only, each with its own scopes, and none of a host's."""

    api_client: ApiClient

    def authenticate_client(self, request: Any, *args: Any, **kwargs: Any) -> bool:
        if super().authenticate_client(request) and (client := _active(request.client.client_id)):
            self.api_client = client
            return True
        return False

    def client_authentication_required(self, *args: Any, **kwargs: Any) -> bool:
        return True

    def get_default_scopes(self, *args: Any, **kwargs: Any) -> list[str]:
        return self.api_client.scopes

    def validate_scopes(self, client_id: str, scopes: list[str], *args: Any, **kwargs: Any) -> bool:
        return set(scopes) <= set(self.api_client.scopes)

    def save_bearer_token(self, token: Any, request: Any, *args: Any, **kwargs: Any) -> None:
        super().save_bearer_token(token, request, *args, **kwargs)
        now = timezone.now()
        ApiClient.objects.filter(pk=self.api_client.pk).update(last_token_at=now)
        tokens = get_access_token_model().objects.filter(application=request.client)
        tokens.filter(expires__lt=now).delete()


@csrf_exempt
@login_not_required
@require_POST
@sensitive_post_parameters("client_secret")
def token(request: HttpRequest) -> HttpResponse:
    """Give a token for a client's id and secret. Its errors are OAuth's, not problem documents."""
    rate = AddressRate()
    if not rate.allows(request):
        response = _error("slow_down", "Too many requests from this address.", status=429)
        response["Retry-After"] = math.ceil(rate.wait() or 1)
        return response
    if "grant_type" not in request.POST:
        return _error("invalid_request", "Send a form with grant_type=client_credentials.")
    server = BackendApplicationServer(_Validator(), token_expires_in=TOKEN_SECONDS)
    try:
        _, headers, body, status = OAuthLibCore(server).create_token_response(request)
    except DataError:  # PostgreSQL will not look up an id with a NUL in it.
        return _error("invalid_client", "There is no such client.", status=401)
    except ValueError:
        return _error("invalid_request", "The request's address or credentials cannot be decoded.")
    return HttpResponse(body, status=status, headers={"Content-Type": "application/json"} | headers)


def _error(code: str, description: str, status: int = 400) -> HttpResponse:
    return JsonResponse({"error": code, "error_description": description}, status=status)
