"""The view that every API route extends. Its settings are its own, not the project's."""

import math
from datetime import datetime
from functools import cached_property
from typing import Any, cast

from django.core.exceptions import PermissionDenied
from django.http import HttpRequest, HttpResponseBase
from django.utils import timezone, translation
from django.utils.cache import add_never_cache_headers
from rest_framework.exceptions import MethodNotAllowed, Throttled
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from flex.access.roles import access_of
from flex.api.actions import PUBLIC, READS, Action, action_of
from flex.api.formats import AlwaysJson, ExactJsonParser, JsonRenderer
from flex.api.limits import AddressRate, ClientRate
from flex.api.models import ApiClient
from flex.api.problems import Problem, problem_from
from flex.api.schema import ActionSchema
from flex.api.tokens import Bearer, BearerAuthentication
from flex.providers.models import Provider


class ApiView(APIView):
    """A method is open only as far as its `Action` says; one without is refused to everyone."""

    http_method_names = ["get", "head", "post", "put", "patch", "delete"]
    authentication_classes = [BearerAuthentication]
    permission_classes = ()  # `initial` decides, after the rate limits have counted the request.
    throttle_classes = [AddressRate, ClientRate]
    parser_classes: Any = [ExactJsonParser]
    renderer_classes = [JsonRenderer]
    content_negotiation_class: Any = AlwaysJson
    versioning_class = None
    schema = ActionSchema()
    documented = True
    """Whether the OpenAPI document lists it."""
    max_body_bytes = 1_000_000

    @cached_property
    def now(self) -> datetime:
        """Return the request's time. It is first read once the whole body has arrived."""
        return timezone.now()

    @property
    def client(self) -> ApiClient:
        return cast(Bearer, self.request.auth).client

    @property
    def provider(self) -> Provider:
        """Return the caller's provider. The operator's clients have none, and are refused."""
        if self.client.provider is None:
            raise PermissionDenied
        return self.client.provider

    def dispatch(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponseBase:
        with translation.override("en"):
            response = super().dispatch(request, *args, **kwargs)
        response["Content-Language"] = "en"
        add_never_cache_headers(response)
        return response

    def initial(self, request: Request, *args: Any, **kwargs: Any) -> None:
        super().initial(request, *args, **kwargs)
        if request.method not in self.allowed_methods:
            raise MethodNotAllowed(str(request.method))
        _admit(request, action_of(self, request.method))
        if request.method not in READS:
            self._receive(request)

    def _receive(self, request: Request) -> None:
        length = request.headers.get("Content-Length", "")
        if "Transfer-Encoding" in request.headers and not length:
            detail = "Send the body whole, with its length."
            raise Problem.about("Content-Length", detail, code="length_required", status=411)
        if length.isdecimal() and int(length) > self.max_body_bytes:
            detail = f"It is larger than {self.max_body_bytes:,} bytes."
            raise Problem.about("body", detail, code="too_large", status=413)
        _ = request.data  # Before the clock is read: a slow body must not beat a deadline.

    def handle_exception(self, exc: Exception) -> Response:
        if (problem := problem_from(exc)) is None:
            raise exc
        response = problem.response()
        if problem.status == 401:
            response["WWW-Authenticate"] = BearerAuthentication().authenticate_header(self.request)
        if isinstance(exc, Throttled):
            response["Retry-After"] = math.ceil(vars(exc)["wait"] or 1)
        return response


def _admit(request: Request, action: Action | None) -> None:
    if action and action.scope is PUBLIC and request.method in READS:
        return
    if not isinstance(request.auth, Bearer):
        detail = "Send a token that is still valid, as `Bearer TOKEN`."
        raise Problem.about("Authorization", detail, code="not_authenticated", status=401)
    if action is None or action.scope is PUBLIC:
        raise PermissionDenied
    if action.scope not in request.auth.scopes:
        raise Problem(403, "insufficient_scope", f"The token lacks the scope {action.scope.value}.")
    if not access_of(request.user).has(*action.roles):
        raise PermissionDenied


class NoSuchRoute(ApiView):
    documented = False

    def initial(self, request: Request, *args: Any, **kwargs: Any) -> None:
        self.format_kwarg = None
        raise Problem(404, "not_found", "There is no such route. Every route ends with a slash.")
