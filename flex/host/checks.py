"""System checks that name whatever a project's settings lack."""

from collections.abc import Iterator
from pathlib import Path
from typing import Any

from django.apps import apps
from django.conf import settings
from django.contrib.auth import get_user_model
from django.core import checks
from django.shortcuts import resolve_url
from django.urls import NoReverseMatch, reverse
from django.utils.module_loading import import_string

from flex.host import needs
from flex.jobs.queue import uses_celery
from flex.languages import LANGUAGES

HINT = "docs/plugin.md shows the settings. settlement.host.settings.add_folga makes most of them."
_ROUTES = ("flex:home", "tenders:public-tenders", "settlement:runs", "folga_api:token")
_FOLDER_OPTIONS = {"cpe", "labels", "decimal", "dates"}


def check_host(**kwargs: Any) -> list[checks.CheckMessage]:
    kinds = (_apps, _middleware, _pages, _locale, _values, _routes, _users, _hooks, _jobs)
    errors = [
        checks.Error(fault, HINT, id=f"flex.E{number:03}")
        for number, faults in enumerate(kinds, start=101)
        for fault in faults()
    ]
    return [*errors, *(checks.Warning(fault, id="flex.W101") for fault in _folder())]


def missing_apps() -> list[str]:
    wanted = [*needs.APPS, *needs.LIBRARY_APPS, *([] if uses_celery() else ["django_q"])]
    return [name for name in wanted if not apps.is_installed(name)]


def _apps() -> Iterator[str]:
    yield from (f"INSTALLED_APPS lacks '{name}'." for name in missing_apps())


def _middleware() -> Iterator[str]:
    places = {name: _place_of(name) for name in needs.MIDDLEWARE}
    yield from (f"MIDDLEWARE lacks '{name}'." for name, place in places.items() if place < 0)
    if 0 <= places[needs.CSRF] < places[needs.UPLOADS]:
        yield f"In MIDDLEWARE, '{needs.UPLOADS}' must come before '{needs.CSRF}'."


def _place_of(name: str) -> int:
    """A subclass will do."""
    for place, path in enumerate(settings.MIDDLEWARE):
        bases = getattr(_imported(path), "__mro__", ())
        if path == name or any(f"{base.__module__}.{base.__name__}" == name for base in bases):
            return place
    return -1


def _pages() -> Iterator[str]:
    engines: list[Any] = [e for e in settings.TEMPLATES if e["BACKEND"] == needs.TEMPLATE_ENGINE]
    options = engines[0].get("OPTIONS", {}) if engines else {}
    if not (engines and (engines[0].get("APP_DIRS") or options.get("loaders"))):
        yield "TEMPLATES needs Django's own engine, with APP_DIRS."
    for name in needs.CONTEXT_PROCESSORS:
        if name not in options.get("context_processors", ()):
            yield f"TEMPLATES lacks the context processor '{name}'."
    for name in needs.FINDERS:
        if name not in settings.STATICFILES_FINDERS:
            yield f"STATICFILES_FINDERS lacks '{name}'."


def _locale() -> Iterator[str]:
    if settings.TIME_ZONE != "Europe/Lisbon":
        yield "TIME_ZONE must be 'Europe/Lisbon': forms and the jobs' schedule go by it."
    yield from (f"{n} must be True." for n in ("USE_TZ", "USE_I18N") if not getattr(settings, n))
    for code in dict(LANGUAGES):
        if code not in dict(settings.LANGUAGES):
            yield f"LANGUAGES lacks '{code}'."


def _values() -> Iterator[str]:
    if not getattr(settings, "FOLGA_SITE_URL", "").startswith(("https://", "http://")):
        yield "FOLGA_SITE_URL must be the site's origin, such as 'https://example.org', for links."
    if not settings.MEDIA_ROOT and "FileSystemStorage" in settings.STORAGES["default"]["BACKEND"]:
        yield "MEDIA_ROOT must name a private folder for uploads."
    if not getattr(settings, "OAUTH2_PROVIDER", {}).get("COMPLIANT_BCP_RFC9700_TOKEN_STORAGE"):
        yield "OAUTH2_PROVIDER lacks 'COMPLIANT_BCP_RFC9700_TOKEN_STORAGE', which hashes tokens."


def _routes() -> Iterator[str]:
    if missing_apps():
        return  # The routes cannot be loaded without them.
    if not getattr(settings, "ROOT_URLCONF", None):
        yield "ROOT_URLCONF is not set."
        return
    try:
        for name in _ROUTES:
            reverse(name)
    except NoReverseMatch:
        yield "ROOT_URLCONF must include 'settlement.host.urls', without a namespace."
    try:
        resolve_url(settings.LOGIN_URL)
    except NoReverseMatch:
        yield f"LOGIN_URL names the route '{settings.LOGIN_URL}', which does not exist."


def _users() -> Iterator[str]:
    model = get_user_model()
    fields = {field.name for field in model._meta.get_fields()}
    for name in ("is_active", "last_login", model.get_email_field_name()):
        if name not in fields:
            yield f"AUTH_USER_MODEL needs the field '{name}'."


def _hooks() -> Iterator[str]:
    for name in needs.HOOKS:
        paths = getattr(settings, name, ())
        if isinstance(paths, str):
            yield f"{name} must be a list of dotted paths."
            continue
        for path in paths:
            if not callable(_imported(path)):
                yield f"{name} names '{path}', which is not a function that can be imported."
    if unknown := set(getattr(settings, "FOLGA_METER_FOLDER_OPTIONS", {})) - _FOLDER_OPTIONS:
        yield f"FOLGA_METER_FOLDER_OPTIONS has no option '{min(unknown)}'."


def _jobs() -> Iterator[str]:
    if not (uses_celery() or getattr(settings, "Q_CLUSTER", None)):
        yield "Q_CLUSTER or CELERY_BROKER_URL must be set, or no job runs."


def _folder() -> Iterator[str]:
    if (folder := getattr(settings, "FOLGA_METER_FOLDER", "")) and not Path(folder).is_dir():
        yield f"FOLGA_METER_FOLDER is {folder}, which is not a folder on this machine."


def _imported(path: str) -> object:
    try:
        return import_string(path)
    except ImportError:
        return None
