"""The token route, and the `urlpatterns` of every topic's `api.py` in each installed app."""

from importlib import import_module
from pathlib import Path

from django.apps import apps
from django.core.exceptions import ImproperlyConfigured
from django.urls import URLPattern, include, path, re_path

from flex.api import reference, tokens
from flex.api.views import ApiView, NoSuchRoute


def _resources() -> list[URLPattern]:
    routes = []
    for app in filter(apps.is_installed, ("flex", "baseline", "tenders", "settlement")):
        for file in sorted(Path(apps.get_app_config(app).path).glob("*/api.py")):
            routes += import_module(f"{app}.{file.parent.name}.api").urlpatterns
    for route in routes:
        if not (route.name and issubclass(getattr(route.callback, "cls", object), ApiView)):
            raise ImproperlyConfigured(f"{route} must be a path() to an ApiView, with a name.")
    return routes


app_name = "folga_api"
urlpatterns = [
    path("oauth/token/", tokens.token, name="token"),
    path("api/v1/schema/", reference.Schema.as_view(), name="schema"),
    path("api/v1/docs/", reference.docs, name="docs"),
    path("api/v1/", include(_resources())),
    re_path(r"^api/v1/(?!docs$|schema$)", NoSuchRoute.as_view()),
]
if apps.is_installed("tenders"):
    urlpatterns.append(path("openadr3/", include("tenders.dispatch.openadr.urls")))
