"""The views of one version are made for it, because each version reads with its own scope."""

from typing import Any

from django.contrib.auth.decorators import login_not_required
from django.http import Http404, HttpRequest, HttpResponse
from django.urls import reverse
from django.views.decorators.csrf import csrf_exempt
from django.views.decorators.debug import sensitive_post_parameters
from rest_framework.request import Request
from rest_framework.response import Response

from flex.access.roles import MEMBERS
from flex.api import tokens
from flex.api.actions import PUBLIC, Action
from flex.api.problems import Problem
from flex.api.scopes import Scope
from flex.api.views import ApiView
from tenders.dispatch.announcements import ACTING_MEMBERS
from tenders.dispatch.models import Instruction
from tenders.dispatch.openadr import objects, searches
from tenders.dispatch.openadr.dialects import Dialect
from tenders.dispatch.openadr.inputs import ReportInput, Search
from tenders.dispatch.openadr.operations import answer_by_report
from tenders.dispatch.queries import visible_to

_UNSERVED_SCOPES = {"read_ven_objects", "write_subscriptions", "write_vens"}


@csrf_exempt
@login_not_required
@sensitive_post_parameters("client_secret")
def token(request: HttpRequest) -> HttpResponse:
    """Give a token. A client that asks for all of a VEN's scopes gets those that are served."""
    asked = request.POST.get("scope", "").split()
    if served := [scope for scope in asked if scope not in _UNSERVED_SCOPES]:
        form = request.POST.copy()
        form["scope"] = " ".join(served)
        request.POST = form  # type: ignore[assignment]
    return tokens.token(request)


class OpenAdrView(ApiView):
    documented = False

    def handle_exception(self, exc: Exception) -> Response:
        """Answer plain JSON, without the default `type`: some clients take only an HTTP address."""
        response = super().handle_exception(exc)
        del response.data["type"]
        response.content_type = None
        return response


class NotServed(OpenAdrView):
    def initial(self, request: Request, *args: Any, **kwargs: Any) -> None:
        self.format_kwarg = None
        detail = "The routes are auth/token, programs, events and reports, with no final slash."
        raise Problem(404, "not_found", detail)


def auth_server(dialect: Dialect) -> type[ApiView]:
    class AuthServer(OpenAdrView):
        @Action(PUBLIC)
        def get(self, request: Request) -> Response:
            address = reverse(f"folga_api:{dialect.route('token')}")
            return Response({"tokenURL": request.build_absolute_uri(address)})

    return AuthServer


def listing(find: searches.Finder, dialect: Dialect) -> type[ApiView]:
    class Listing(OpenAdrView):
        @Action(dialect.read_scope, MEMBERS)
        def get(self, request: Request) -> Response:
            search = Search(data=request.GET)
            search.is_valid(raise_exception=True)
            return Response(find(request.user, search.validated_data, dialect, self.now))

    return Listing


def single(find: searches.Finder, dialect: Dialect) -> type[ApiView]:
    class Single(OpenAdrView):
        @Action(dialect.read_scope, MEMBERS)
        def get(self, request: Request, object_id: str) -> Response:
            sought = {"objectID": object_id, "skip": 0, "limit": 1}
            if not (found := find(request.user, sought, dialect, self.now)):
                raise Http404
            return Response(found[0])

    return Single


def reports(dialect: Dialect) -> type[ApiView]:
    class Reports(listing(searches.reports, dialect)):  # type: ignore[misc]
        @Action(Scope.WRITE_REPORTS, ACTING_MEMBERS, takes=ReportInput)
        def post(self, request: Request, body: dict[str, Any]) -> Response:
            stored = answer_by_report(
                instruction=_answered(request, body),
                accept=body["accept"],
                client_name=body["clientName"],
                name=body.get("reportName") or "",
                resources=body["resources"],
                now=self.now,
                client=self.client,
            )
            return Response(objects.report(stored, dialect), 201)

    return Reports


def _answered(request: Request, body: dict[str, Any]) -> Instruction:
    """Find a report's instruction, even one that has left the list, so as to say why it has."""
    instruction = visible_to(request.user).filter(pk=searches.number_of(body["eventID"])).first()
    if instruction is None:
        raise Problem.about("eventID", "There is no such event.", code="unknown_event")
    if body.get("programID") not in (None, str(instruction.contract_id)):
        raise Problem.about("programID", "The event is in another program.", code="wrong_program")
    return instruction
