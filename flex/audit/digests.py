"""What is signed and hashed of an entry. It is the same before and after any database holds it."""

import hashlib
import json
from datetime import UTC
from decimal import Decimal
from typing import Any

from django.conf import settings
from django.core.serializers.json import DjangoJSONEncoder
from django.utils.crypto import constant_time_compare, get_random_string, salted_hmac

GENESIS = "0" * 64
SALT_LENGTH = 16


def content_of(entry: Any) -> str:
    data = json.loads(json.dumps(entry.data, cls=DjangoJSONEncoder), parse_float=_number)
    at = entry.at.astimezone(UTC).isoformat(timespec="microseconds")
    user = "" if entry.user_id is None else str(entry.user_id)
    fields = [at, user, entry.code, entry.subject_type, str(entry.subject_id), data]
    return json.dumps(fields, sort_keys=True, separators=(",", ":"))


def _number(text: str) -> int | float:
    """PostgreSQL gives 1e+20 back as a whole number."""
    value = Decimal(text)
    return int(value) if value == value.to_integral_value() else float(value)


def signature_for(content: str) -> str:
    """The salt makes each signature unique, so that a copied row shows."""
    return _signed(get_random_string(SALT_LENGTH), content, settings.SECRET_KEY)


def is_signed(content: str, signature: str) -> bool:
    return any(
        constant_time_compare(signature, _signed(signature[:SALT_LENGTH], content, key))
        for key in (settings.SECRET_KEY, *settings.SECRET_KEY_FALLBACKS)
    )


def _signed(salt: str, content: str, key: str | bytes) -> str:
    return salt + salted_hmac("flex.audit", salt + content, key, algorithm="sha256").hexdigest()


def link_digest(previous: str, entry: Any) -> str:
    lines = [previous, str(entry.pk), entry.signature, content_of(entry)]
    return hashlib.sha256("\n".join(lines).encode()).hexdigest()
