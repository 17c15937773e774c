"""Reads settings from the environment. An empty value is the default; a wrong one stops the start.

django-environ alone reads an empty or misspelt switch as "off", which would turn off a guard.
"""

import logging
import os
import re
import sys
import warnings
from collections.abc import Callable
from typing import Any, TypeVar

from django.core.exceptions import ImproperlyConfigured
from environ import Env

T = TypeVar("T")
_SWITCHES = {
    **dict.fromkeys(Env.BOOLEAN_TRUE_STRINGS, True),
    **dict.fromkeys(("false", "off", "n", "no", "0"), False),
}
_RATE = re.compile(r"[1-9]\d*/(s|sec|second|m|min|minute|h|hour|d|day)s?")


def switch(name: str, default: bool) -> bool:
    return _read(name, default, lambda text: _SWITCHES[text.lower()], "true or false")


def number(name: str, default: int, *, least: int = 0) -> int:
    def parse(text: str) -> int:
        return _only_if(int(text) >= least, int(text))

    return _read(name, default, parse, f"a whole number, {least} or more")


def rate(name: str, default: str) -> str:
    def parse(text: str) -> str:
        return _only_if(_RATE.fullmatch(text), text)

    return _read(name, default, parse, "a number per second, minute, hour or day: 1200/minute")


def log_level(name: str, default: str) -> str:
    def parse(text: str) -> str:
        return _only_if(text.upper() in logging.getLevelNamesMapping(), text.upper())

    return _read(name, default, parse, "DEBUG, INFO, WARNING, ERROR or CRITICAL")


def pairs(name: str) -> dict[str, str]:
    return _read(name, {}, lambda text: Env.parse_value(text, dict), "like name=value,name=value")


def database(name: str) -> dict[str, Any]:
    example = "postgresql://user:password@host/name"
    return _url(name, Env.db_url_config, "ENGINE", example)


def cache(name: str) -> dict[str, Any]:
    return _url(name, Env.cache_url_config, "BACKEND", "redis://host:6379/1")


def mail_server(name: str) -> dict[str, Any]:
    example = "smtp+tls://user:password@host:587"
    return _url(name, Env.email_url_config, "EMAIL_BACKEND", example)


def _url(name: str, config: Callable[[str], Any], key: str, example: str) -> dict[str, Any]:
    def parse(text: str) -> dict[str, Any]:
        with warnings.catch_warnings(action="ignore"):  # The warning would hold the password.
            found = dict(config(text))
        return _only_if("." in found[key], found)

    return _read(name, {}, parse, f"like {example}, with the password's symbols percent-encoded")


def _only_if(condition: object, value: T) -> T:
    if not condition:
        raise ValueError
    return value


def _read(name: str, default: T, parse: Callable[[str], T], expected: str) -> T:
    if not (text := os.environ.get(name, "").strip()):
        return default
    try:
        return parse(text)
    except (ImproperlyConfigured, KeyError, ValueError):
        pass
    sys.exit(f"{name} must be {expected}.")  # Without the value, which may hold a password.
