"""The API's description of itself, for programs and for people."""

from functools import cache
from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_safe
from rest_framework.request import Request
from rest_framework.response import Response

from flex.access.guards import public
from flex.api.actions import PUBLIC, Action
from flex.api.schema import openapi_document
from flex.api.views import ApiView


class Schema(ApiView):
    documented = False

    @Action(PUBLIC)
    def get(self, request: Request) -> Response:
        return Response(_document())


@cache
def _document() -> dict[str, Any]:
    return openapi_document()


@public
@require_safe
def docs(request: HttpRequest) -> HttpResponse:
    return render(request, "flex/api/docs.html")
