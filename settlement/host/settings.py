"""Adds what Folga needs to a host's settings. It replaces nothing that the host has set."""

from collections.abc import Iterable
from pathlib import Path
from typing import Any

from django.conf import global_settings

from flex.host import needs
from flex.languages import LANGUAGES

Settings = dict[str, Any]
_CHECKOUT_TEMPLATES = Path(__file__).resolve().parents[2] / "templates"


def add_folga(settings: Settings) -> None:
    """Call this as `add_folga(globals())`, at the end of a settings module."""
    _add_apps(settings)
    _add_middleware(settings)
    _add_templates(settings)
    _add_languages(settings)
    _extend(settings, "STATICFILES_FINDERS", needs.FINDERS)
    settings.setdefault("OAUTH2_PROVIDER", {}).setdefault(
        "COMPLIANT_BCP_RFC9700_TOKEN_STORAGE", True
    )
    if not settings.get("CELERY_BROKER_URL"):
        _add_django_q(settings)
    database = settings.get("DATABASES", {}).get("default", {})
    if database.get("ENGINE") == "django.db.backends.sqlite3":
        shared = {"init_command": "PRAGMA journal_mode=WAL", "transaction_mode": "IMMEDIATE"}
        database["OPTIONS"] = {**shared, "timeout": 20, **database.get("OPTIONS", {})}


def _held(settings: Settings, name: str) -> list[Any]:
    return list(settings.get(name, getattr(global_settings, name)))


def _extend(settings: Settings, name: str, wanted: Iterable[str]) -> None:
    settings[name] = list(dict.fromkeys([*_held(settings, name), *wanted]))


def _add_apps(settings: Settings) -> None:
    held = {entry.partition(".apps.")[0] for entry in _held(settings, "INSTALLED_APPS")}
    wanted = [*needs.APPS, *needs.LIBRARY_APPS]
    wanted += [] if settings.get("CELERY_BROKER_URL") else ["django_q"]
    _extend(settings, "INSTALLED_APPS", (name for name in wanted if name not in held))


def _add_middleware(settings: Settings) -> None:
    """Add the two that a new project lacks. The system checks name any other."""
    held = _held(settings, "MIDDLEWARE")
    if needs.LOCALE not in held:
        held.insert(held.index(needs.SESSIONS) + 1 if needs.SESSIONS in held else 0, needs.LOCALE)
    if needs.UPLOADS not in held:
        held.insert(held.index(needs.CSRF) if needs.CSRF in held else len(held), needs.UPLOADS)
    settings["MIDDLEWARE"] = held


def _add_templates(settings: Settings) -> None:
    """A wheel carries the templates inside the apps, and a checkout in one folder."""
    if (_CHECKOUT_TEMPLATES / "flex").is_dir():
        for engine in settings.get("TEMPLATES", ()):
            if engine["BACKEND"] == needs.TEMPLATE_ENGINE:
                engine["DIRS"] = [*engine.get("DIRS", ()), _CHECKOUT_TEMPLATES]


def _add_languages(settings: Settings) -> None:
    held = _held(settings, "LANGUAGES")
    settings["LANGUAGES"] = held + [one for one in LANGUAGES if one[0] not in dict(held)]


def _add_django_q(settings: Settings) -> None:
    timeout = settings.get("FOLGA_JOB_TIMEOUT", 4 * 3600)
    cluster = {"name": "folga", "orm": "default", "workers": 2, "poll": 1, "catch_up": False}
    limits = {"timeout": timeout, "retry": timeout + 60, "ack_failures": True}
    settings.setdefault("Q_CLUSTER", cluster | limits)
