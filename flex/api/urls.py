"""The token route, and the `urlpatterns` of every topic's `api.py` in each installed app."""

from django.apps import apps
from django.core.exceptions import ImproperlyConfigured
from django.urls import URLPattern, include, path, re_path

from flex.api import reference, tokens
from flex.api.views import ApiView, NoSuchRoute
from flex.topics import topic_modules


def resources() -> list[URLPattern]:
    routes = [route for module in topic_modules("api") for route in module.urlpatterns]
    for route in routes:
        if not (route.name and issubclass(getattr(route.callback, "cls", object), ApiView)):
            raise ImproperlyConfigured(f"{route} must be a path() to an ApiView, with a name.")
    return routes


app_name = "folga_api"
urlpatterns = [
    path("oauth/token/", tokens.token, name="token"),
    path("api/v1/schema/", reference.Schema.as_view(), name="schema"),
    path("api/v1/docs/", reference.docs, name="docs"),
    path("api/v1/", include(resources())),
    re_path(r"^api/v1/(?!docs$|schema$)", NoSuchRoute.as_view()),
]
if apps.is_installed("tenders"):
    urlpatterns.append(path("openadr3/", include("tenders.dispatch.openadr.urls")))
