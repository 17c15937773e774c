"""Log lines that carry their request's id and no secret. Settings load this before any app."""

import json
import logging
import os
import re
import time
import uuid
from collections.abc import Callable
from contextvars import ContextVar
from datetime import UTC, datetime
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from django.http import HttpRequest, HttpResponseBase

    Handler = Callable[[HttpRequest], HttpResponseBase]

HEADER = "X-Request-ID"
HIDDEN = "[hidden]"
SECRET_VARIABLES = ("SECRET_KEY", "FOLGA_METRICS_TOKEN", "FOLGA_OLD_SECRET_KEYS", "PGPASSWORD")

_FIT_ID = re.compile(r"[A-Za-z0-9_-]{8,64}")
_SLASH = r"(?:/|%2F)"
_SECRETS = [
    re.compile(pattern, re.IGNORECASE)
    for pattern in (
        # Links that open an account, also as the `next` of another address.
        rf"({_SLASH}(?:join|accounts{_SLASH}(?:confirm|reset)){_SLASH})"
        r"(?!(?:sent|done)/)[^/\s\"'&?]+",
        r"(://[^/\s:@]{0,200}:)[^/\s]{1,500}(?=@)",
        r"(\b(?:Bearer|Basic) )[\w.~+/=-]{12,}",
        r"((?:password\d?|secret|token|api_?key)[\"']?(?:=|: (?=[\"'])))"
        r"(?:\"[^\"]*\"|'[^']*'|[^\s&\"']+)",
        r"(\bwhsec_)[\w+/=]+",
    )
]
_REQUEST_FIELDS = ("method", "path", "route", "status", "milliseconds", "user_id")

_request_id: ContextVar[str] = ContextVar("request_id", default="")
logger = logging.getLogger("folga.requests")


def without_secrets(text: str) -> str:
    for name in SECRET_VARIABLES:
        if len(value := os.environ.get(name, "")) >= 8:
            text = text.replace(value, HIDDEN)
    for pattern in _SECRETS:
        text = pattern.sub(rf"\1{HIDDEN}", text)
    return text


class Formatter(logging.Formatter):
    """One JSON object a line or, with FOLGA_LOG_FORMAT=text, a line for a person to read."""

    def format(self, record: logging.LogRecord) -> str:
        fields = self._fields(record)
        if os.environ.get("FOLGA_LOG_FORMAT", "").lower() != "text":
            return json.dumps(fields, default=str)
        names = ("time", "level", "request_id", "logger", "message")
        line = " ".join(str(fields[name]) for name in names if name in fields)
        line = line.replace("\r", "\\r").replace("\n", "\\n")
        return f"{line}\n{fields['exception']}" if "exception" in fields else line

    def _fields(self, record: logging.LogRecord) -> dict[str, object]:
        # Django reports a 4xx or 5xx once the middleware has returned, but names the request.
        request_id = getattr(getattr(record, "request", None), "id", "") or _request_id.get()
        fields = {
            "time": datetime.fromtimestamp(record.created, UTC).isoformat(timespec="milliseconds"),
            "level": record.levelname,
            "logger": record.name,
            "message": record.getMessage(),
            "request_id": request_id or None,
            **{name: getattr(record, name, None) for name in _REQUEST_FIELDS},
            "exception": self.formatException(record.exc_info) if record.exc_info else None,
        }
        return {
            name: without_secrets(value) if isinstance(value, str) else value
            for name, value in fields.items()
            if value is not None
        }


def log_requests(get_response: "Handler") -> "Handler":
    """Give each request an id, which is the proxy's if it sent a fit one, and log its outcome."""

    def logged(request: "HttpRequest") -> "HttpResponseBase":
        given = request.headers.get(HEADER, "")
        request_id = vars(request)["id"] = given if _FIT_ID.fullmatch(given) else uuid.uuid4().hex
        token, began = _request_id.set(request_id), time.monotonic()
        try:
            response = get_response(request)
            response[HEADER] = request_id
            if logger.isEnabledFor(logging.INFO):
                _log(request, response.status_code, time.monotonic() - began)
            return response
        finally:
            _request_id.reset(token)

    return logged


def _log(request: "HttpRequest", status: int, seconds: float) -> None:
    # Only a user who was loaded anyway: asking would cost a query, or fail with the database.
    user = vars(request).get("user")
    user = user if hasattr(type(user), "pk") else vars(request).get("_cached_user")
    fields = {
        "method": request.method,
        "path": request.path,
        "route": request.resolver_match and request.resolver_match.view_name,
        "status": status,
        "milliseconds": round(1000 * seconds),
        "user_id": getattr(user, "pk", None),
    }
    logger.info("%s %s %s", request.method, request.path, status, extra=fields)
