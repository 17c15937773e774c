"""A message as JSON, so that it can be worded later, in the language of whoever reads it."""

from datetime import date, datetime
from decimal import Decimal
from typing import Any

from django.utils import translation
from django.utils.functional import Promise

from flex.calendar.rules import Days, Period
from flex.errors import Message
from flex.web import formats


def pack(message: Message) -> dict[str, Any]:
    str(message)  # A place without a value fails here, and not when the message is read.
    values = {name: _packed(value) for name, value in message.values.items()}
    return {"template": message.template, "values": values}


def verbatim(text: str) -> dict[str, Any]:
    """Pack text that is already worded."""
    return {"template": "%(text)s", "values": {"text": _packed(text)}}


def _packed(value: object) -> list[Any]:
    match value:
        case Message():
            return ["message", pack(value)]
        case Promise():
            with translation.override(None):
                return ["label", str(value)]
        case datetime():
            return ["instant", value.isoformat()]
        case date():
            return ["day", value.isoformat()]
        case Decimal():
            return ["decimal", f"{value:f}"]
        case Period():
            return ["period", [int(value.start), int(value.end)]]
        case Days():
            return ["days", [value.first.isoformat(), value.last.isoformat()]]
    return ["text", formats.NOTHING if value is None else str(value).replace("\0", "")]


def unpack(packed: dict[str, Any]) -> str:
    """Word a packed message in the active language."""
    values = {name: _shown(*value) for name, value in packed["values"].items()}
    return translation.gettext(packed["template"]) % values


def _shown(kind: str, value: Any) -> str:
    match kind:
        case "message":
            return unpack(value)
        case "label":
            return translation.gettext(value)
        case "instant":
            return formats.when(datetime.fromisoformat(value))
        case "day":
            return formats.day(date.fromisoformat(value))
        case "decimal":
            return formats.number(Decimal(value), len(value.partition(".")[2]))
        case "period":
            return formats.span(Period(*value))
        case "days":
            return formats.span(Days(*map(date.fromisoformat, value)))
    return value
