"""Every page and API route, for a host to include under any prefix."""

from django.urls import URLResolver, include, path

from flex.host.checks import missing_apps

urlpatterns: list[URLResolver] = []
# Without an app, importing these would fail before the system checks could name it.
if not missing_apps():
    urlpatterns = [
        path("settlement/", include("settlement.urls")),
        path("tenders/", include("tenders.urls")),
        path("", include("flex.api.urls")),
        path("", include("flex.urls")),
    ]
