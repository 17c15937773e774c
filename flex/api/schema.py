"""The OpenAPI document, built from the actions that the views enforce."""

import inspect
import re
import threading
from functools import cache
from typing import Any

from django.urls import reverse
from drf_spectacular.generators import SchemaGenerator
from drf_spectacular.openapi import AutoSchema
from drf_spectacular.plumbing import get_lib_doc_excludes
from drf_spectacular.settings import SPECTACULAR_DEFAULTS, patched_settings
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import OpenApiParameter, OpenApiResponse
from rest_framework import serializers

from flex.api import idempotency, problems
from flex.api.actions import PUBLIC, READS, Action, action_of
from flex.api.fields import ClosedInput, Input, Output
from flex.api.paging import DayFilters, Filters, SpanFilters
from flex.api.scopes import Scope

_DESCRIPTION = (
    "Decimals are strings, and instants carry an offset. Errors are RFC 9457 problem documents. "
    "A write that is sent again with the same `Idempotency-Key` is carried out once."
)
_ALWAYS = {400: "A value is wrong.", 404: "There is no such object.", 429: "Too many requests."}
_WITH_A_TOKEN = {401: "The token is missing or has ended.", 403: "The client may not do this."}
_ON_WRITING = {
    409: "The market's rules or the object's state do not allow it.",
    411: "The body's length is not given.",
    413: "The body is too large.",
    415: "The body's media type is not accepted.",
    422: "The idempotency key belongs to another request.",
}
_KEY = OpenApiParameter(
    idempotency.HEADER,
    str,
    OpenApiParameter.HEADER,
    pattern=idempotency.KEY_PATTERN,
    description="Any text that is unique to this request, such as a UUID.",
)
_patching = threading.Lock()


class ActionSchema(AutoSchema):
    @property
    def action(self) -> Action:
        action = action_of(self.view, self.method)
        assert action is not None
        return action

    def get_operation_id(self) -> str:
        words = re.findall(r"[A-Z][a-z0-9]*", type(self.view).__name__)
        return "_".join([self.method, *words]).lower()

    def get_summary(self) -> str:
        return self._paragraphs()[0]

    def get_description(self) -> str:  # type: ignore[override]
        return self._paragraphs()[2]

    def _paragraphs(self) -> tuple[str, str, str]:
        return (inspect.getdoc(getattr(self.view, self.method.lower())) or "").partition("\n\n")

    def get_auth(self) -> list[dict[str, Any]]:
        return [{}] if self.action.scope is PUBLIC else [{"oauth2": [self.action.scope.value]}]

    def get_override_parameters(self) -> list[Any]:
        declared = [one for one in (self.action.filters, self.action.query) if one]
        return declared if self.method in READS else [*declared, _KEY]

    def get_request_serializer(self) -> Any:
        return self.action.takes

    def get_response_serializers(self) -> Any:
        errors = _ALWAYS | ({} if self.action.scope is PUBLIC else _WITH_A_TOKEN)
        errors |= {} if self.method in READS else _ON_WRITING
        gives = _page_of(self.action.gives) if self.action.filters else self.action.gives
        file = OpenApiResponse(OpenApiTypes.BINARY, "The file.")
        files: dict[Any, Any] = {
            (self.action.status, kind.partition(";")[0]): file for kind in self.action.downloads
        }
        return (files or {self.action.status: OpenApiResponse(gives, "Success.")}) | {
            (status, problems.MEDIA_TYPE): OpenApiResponse(problems.ProblemSerializer, text)
            for status, text in sorted(errors.items())
        }

    def _is_list_view(self, serializer: Any = None) -> bool:
        return False  # A page is an object, which `_page_of` describes.


@cache
def _page_of(row: Any) -> type:
    fields = {"results": row(many=True), "next": serializers.URLField(allow_null=True)}
    return type(row.__name__.removesuffix("Serializer") + "Page", (serializers.Serializer,), fields)


def _documented(endpoints: list[Any]) -> list[Any]:
    return [
        (path, pattern, method, view)
        for path, pattern, method, view in endpoints
        if action_of(view.cls, method) and view.cls.documented
    ]


def _without_example_filters(result: dict[str, Any], **_: object) -> dict[str, Any]:
    """The page for trying the API would fill them in, and every list would come back empty."""
    for operation in (one for methods in result["paths"].values() for one in methods.values()):
        for parameter in operation.get("parameters", ()):
            if not parameter.get("required"):
                parameter["schema"] = {
                    k: v for k, v in parameter["schema"].items() if k != "example"
                }
    return result


def openapi_document() -> dict[str, Any]:
    flow = {
        "tokenUrl": reverse("folga_api:token"),
        "scopes": {scope.value: str(scope.label) for scope in Scope},
    }
    scheme = {"type": "oauth2", "flows": {"clientCredentials": flow}}
    # drf-spectacular has one set of settings for the process, and a host's may differ.
    settings = {
        name: value
        for name, value in SPECTACULAR_DEFAULTS.items()
        if not name.startswith("SERVE_") and name != "DEFAULT_GENERATOR_CLASS"
    } | {
        "TITLE": "Folga",
        "VERSION": "1",
        "DESCRIPTION": _DESCRIPTION,
        "SCHEMA_PATH_PREFIX": r".*/api/v1",
        "COMPONENT_SPLIT_REQUEST": True,
        "GET_LIB_DOC_EXCLUDES": f"{__name__}._without_docs",
        "APPEND_COMPONENTS": {"securitySchemes": {"oauth2": scheme}},
        "PREPROCESSING_HOOKS": [f"{__name__}._documented"],
        "POSTPROCESSING_HOOKS": [
            "drf_spectacular.hooks.postprocess_schema_enum_id_removal",
            f"{__name__}._without_example_filters",
        ],
    }
    with _patching, patched_settings(settings):
        return SchemaGenerator().get_schema(public=True)


def _without_docs() -> list[type]:
    """Return the base classes whose docstrings are for programmers, not for the API's users."""
    return [*get_lib_doc_excludes(), Input, ClosedInput, Output, Filters, SpanFilters, DayFilters]
