"""A write that is retried with the same `Idempotency-Key` is carried out once."""

import hashlib
import json
import re
from collections.abc import Callable
from datetime import datetime, timedelta

from django.core.files.uploadedfile import UploadedFile
from django.db import transaction
from rest_framework.request import Request
from rest_framework.response import Response

from flex.api.formats import JsonRenderer
from flex.api.models import ApiClient, RememberedAnswer
from flex.api.problems import Problem

HEADER = "Idempotency-Key"
KEY_PATTERN = r"^[!-~]([ -~]{0,253}[!-~])?$"
KEPT_FOR = timedelta(days=30)


def write_once(
    request: Request, write: Callable[[], Response], *, client: ApiClient, now: datetime
) -> Response:
    """Run a write in one transaction with the record of its answer. An error leaves neither."""
    key = _key(request)
    fingerprint = _fingerprint(request)  # Reads the body, so that no lock waits for a slow sender.
    with transaction.atomic():
        response = write() if key is None else _once(write, client, key, fingerprint, now)
        if response.status_code >= 400:
            transaction.set_rollback(True)
    return response


def _once(
    write: Callable[[], Response], client: ApiClient, key: str, fingerprint: str, now: datetime
) -> Response:
    RememberedAnswer.objects.filter(client=client, created_at__lt=now - KEPT_FOR).delete()
    # A concurrent twin waits here, on the unique index, until the first commits or rolls back.
    answer, is_first = RememberedAnswer.objects.get_or_create(
        client=client, key=key, defaults={"fingerprint": fingerprint, "created_at": now}
    )
    if not is_first:
        return _replay(answer, fingerprint)
    response = write()
    answer.status, answer.location = response.status_code, response.get("Location", "")
    answer.body = JsonRenderer().render(response.data).decode()
    answer.save()
    return response


def _replay(answer: RememberedAnswer, fingerprint: str) -> Response:
    if answer.fingerprint != fingerprint:
        detail = "This key was used for another request. Give each request a key of its own."
        raise Problem.about(HEADER, detail, code="key_reused", status=422)
    headers = {"Idempotency-Replayed": "true"}
    if answer.location:
        headers["Location"] = answer.location
    return Response(json.loads(answer.body or "null"), answer.status, headers=headers)


def _key(request: Request) -> str | None:
    key = request.headers.get(HEADER)
    if key is not None and not re.fullmatch(KEY_PATTERN, key):
        raise Problem.about(HEADER, "Use 1 to 255 ASCII characters.", code="invalid")
    return key


def _fingerprint(request: Request) -> str:
    """Digest what a request means. Spacing, the order of fields and a form's boundary may vary."""
    meaning = [request.method, request.get_full_path(), request.data]
    try:
        text = json.dumps(meaning, sort_keys=True, default=_as_text)
    except RecursionError:
        raise Problem.about("body", "It is nested too deeply.", code="malformed") from None
    return hashlib.sha256(text.encode()).hexdigest()


def _as_text(value: object) -> str:
    if not isinstance(value, UploadedFile):
        return str(value)
    digest = hashlib.sha256(value.read()).hexdigest()
    value.seek(0)
    return digest
