"""Audit entries in words. Each topic words its own codes, as `WORDING` in its `audit_codes.py`."""

import re
from contextlib import suppress
from datetime import date, datetime
from functools import cache

from django.utils.translation import gettext

from flex.audit.models import AuditEntry
from flex.notifications.packing import unpack
from flex.parameters.names import NAMES
from flex.topics import topic_modules
from flex.web import formats

PLACE = re.compile(r"%\((\w+)\)s")
DAY = re.compile(r"\d{4}-\d\d-\d\d")
INSTANT = re.compile(r"\d{4}-\d\d-\d\dT[\d:.]+(Z|[+-]\d\d:\d\d)")


@cache
def templates() -> dict[str, str]:
    modules = topic_modules("audit_codes", even_if_off=True)
    return {code: text for module in modules for code, text in module.WORDING.items()}


def worded(entry: AuditEntry) -> str:
    """Show only the data that the wording names, and none for a code that has no wording."""
    if entry.code not in templates():
        return entry.code
    template = gettext(templates()[entry.code])
    values = {name: _shown(entry.data.get(name)) for name in PLACE.findall(template)}
    if entry.code == "parameter.amended":
        values["name"] = str(NAMES.get(values["name"], values["name"]))
    return template % values


def _shown(value: object) -> str:
    if value is None or value in ("", []):
        return formats.NOTHING
    if isinstance(value, list):
        return ", ".join(map(_shown, value))
    if isinstance(value, dict) and value.keys() == {"template", "values"}:
        return unpack(value)
    text = str(value)
    with suppress(ValueError, OverflowError):
        if DAY.fullmatch(text):
            return formats.day(date.fromisoformat(text))
        if INSTANT.fullmatch(text):
            return formats.when(datetime.fromisoformat(text))
    return text


def codes_saying(word: str) -> list[str]:
    """Return the codes whose wording, in the active language, holds a word."""
    texts = {code: PLACE.sub(" ", gettext(template)) for code, template in templates().items()}
    return [code for code, text in texts.items() if word.casefold() in text.casefold()]


def kinds() -> list[tuple[str, str]]:
    """Return each code with its wording, the places left blank."""
    blank = {code: PLACE.sub("…", gettext(text)) for code, text in templates().items()}
    return sorted((code, text.replace("%%", "%")) for code, text in blank.items())
