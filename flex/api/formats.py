"""JSON in and out, whatever a host project has set for its own API."""

import json
from collections.abc import Iterable
from decimal import Decimal
from typing import IO, Any, NoReturn

from rest_framework import exceptions, negotiation, parsers, renderers
from rest_framework.request import Request

from flex.documents import require_distinct
from flex.files.nesting import shallow

MOST_MEGABYTES = 10


class ExactJsonParser(parsers.BaseParser):
    """Reads numbers as decimals, never as floats, and refuses a field that is given twice."""

    media_type = "application/json"

    def parse(self, stream: IO[Any], media_type: Any = None, parser_context: Any = None) -> Any:
        body = stream.read(MOST_MEGABYTES * 10**6 + 1)
        if len(body) > MOST_MEGABYTES * 10**6:
            raise exceptions.ParseError(f"A JSON body may hold up to {MOST_MEGABYTES} MB.")
        try:
            return shallow(
                json.loads(body, parse_float=Decimal, parse_constant=_no, object_pairs_hook=_object)
            )
        except (ValueError, ArithmeticError, RecursionError) as error:
            raise exceptions.ParseError(f"It cannot be read as JSON ({error}).") from None


def _no(constant: str) -> NoReturn:
    raise ValueError(f"{constant} is not a number")


def _object(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    require_distinct([key for key, _ in pairs], "the field")
    return dict(pairs)


class JsonRenderer(renderers.JSONRenderer):
    ensure_ascii = True  # An error may quote text that has no UTF-8 form.
    compact = True
    strict = True


class AlwaysJson(negotiation.DefaultContentNegotiation):
    def select_renderer(
        self, request: Request, renderers: Iterable[Any], format_suffix: str | None = None
    ) -> tuple[Any, str]:
        return JsonRenderer(), JsonRenderer.media_type
