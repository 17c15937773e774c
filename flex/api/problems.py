"""Errors as RFC 9457 problem documents."""

import re
from collections.abc import Iterable, Iterator, Mapping
from http import HTTPStatus
from itertools import islice
from typing import Any, TypeVar

from django.core import exceptions as django_errors
from django.db.models import Model, QuerySet
from django.http import Http404
from rest_framework import exceptions, serializers
from rest_framework.response import Response
from rest_framework.settings import api_settings

from flex.errors import Refusal

MEDIA_TYPE = "application/problem+json"
ERRORS_SHOWN = 20
M = TypeVar("M", bound=Model)
_NOT_FOUND = "There is no such object, or it is not yours to see."
_TOO_BIG = (
    django_errors.RequestDataTooBig,
    django_errors.TooManyFieldsSent,
    django_errors.TooManyFilesSent,
)


class FieldErrorSerializer(serializers.Serializer[Any]):
    field = serializers.CharField(help_text="A field, parameter or header: `injection_kw[3]`.")
    detail = serializers.CharField()


class ProblemSerializer(serializers.Serializer[Any]):
    type = serializers.CharField()
    title = serializers.CharField()
    status = serializers.IntegerField()
    detail = serializers.CharField()
    code = serializers.CharField(help_text="The cause, for a program to act on.")
    errors = FieldErrorSerializer(many=True)  # type: ignore[assignment]


class Problem(Exception):
    """An error's answer. `errors` are pairs of a field and what is wrong with it."""

    def __init__(self, status: int, code: str, detail: str, *errors: tuple[str, str]) -> None:
        super().__init__(detail)
        self.status, self.code, self.detail, self.errors = status, code, detail, errors

    @classmethod
    def about(cls, field: str, detail: str, *, code: str, status: int = 400) -> "Problem":
        return cls(status, code, f"{field}: {detail}", (field, detail))

    @classmethod
    def about_each(cls, errors: Iterable[tuple[str, str]], *, code: str) -> "Problem":
        shown = list(islice(errors, ERRORS_SHOWN))
        return cls(400, code, " ".join(f"{field}: {text}" for field, text in shown), *shown)

    def response(self) -> Response:
        document = {
            "type": "about:blank",
            "title": HTTPStatus(self.status).phrase,
            "status": self.status,
            "detail": self.detail,
            "code": self.code,
            "errors": [{"field": field, "detail": detail} for field, detail in self.errors],
        }
        return Response(document, self.status, content_type=MEDIA_TYPE)


def named_by(field: str, rows: QuerySet[M], values: Mapping[str, Any]) -> M:
    """Return the row whose id a field of the request gives, or refuse that field."""
    if (row := rows.filter(pk=values[field]).first()) is None:
        raise Problem.about(field, _NOT_FOUND, code="not_found")
    return row


def code_of(refusal: Refusal) -> str:
    return re.sub(r"(?<=.)(?=[A-Z][a-z])|(?<=[a-z])(?=[A-Z])", "_", type(refusal).__name__).lower()


def refused(refusal: Refusal, fields: Mapping[type[Refusal], str]) -> Problem:
    """Return 400 for a refusal that `fields` lays on a field, and 409 for any other."""
    code = code_of(refusal)
    for kind in type(refusal).__mro__:
        if kind in fields:
            return Problem.about(fields[kind], str(refusal), code=code)
    return Problem(409, code, str(refusal))


def problem_from(error: Exception) -> Problem | None:
    """Return the problem that an exception stands for, or None if it is the server's fault."""
    if isinstance(error, Problem):
        return error
    if isinstance(error, Refusal):
        return refused(error, {})
    if isinstance(error, Http404):
        return Problem(404, "not_found", _NOT_FOUND)
    if isinstance(error, django_errors.PermissionDenied):
        return Problem(403, "permission_denied", "This client's owner may not do this.")
    if isinstance(error, _TOO_BIG):
        return Problem(413, "too_large", "The request has too many fields, or too long ones.")
    if isinstance(error, exceptions.ValidationError):
        return Problem.about_each(_by_field(error.detail, ""), code="invalid")
    if isinstance(error, exceptions.ParseError):
        return Problem.about("body", str(error.detail), code="malformed")
    if isinstance(error, exceptions.APIException):
        return Problem(error.status_code, error.default_code, str(error.detail))
    return None


def _by_field(detail: Any, path: str) -> Iterator[tuple[str, str]]:
    if isinstance(detail, str):
        yield path.removeprefix(".") or "body", str(detail)
        return
    for key, inner in detail.items() if isinstance(detail, dict) else enumerate(detail):
        if isinstance(key, int):
            yield from _by_field(inner, path if isinstance(inner, str) else f"{path}[{key}]")
        else:
            whole = key == api_settings.NON_FIELD_ERRORS_KEY
            yield from _by_field(inner, path if whole else f"{path}.{key}")
