from collections.abc import Callable
from typing import Any

from django.urls import URLPattern, path, re_path

from tenders.dispatch.openadr import searches, views
from tenders.dispatch.openadr.dialects import DIALECTS, Dialect


def _routes(dialect: Dialect) -> list[URLPattern]:
    def route(address: str, view: Callable[..., Any], name: str) -> URLPattern:
        return path(f"{dialect.version}/{address}", view, name=dialect.route(name))

    return [
        route("auth/server", views.auth_server(dialect).as_view(), "server"),
        route("auth/token", views.token, "token"),
        route("programs", views.listing(searches.programs, dialect).as_view(), "programs"),
        route("events", views.listing(searches.events, dialect).as_view(), "events"),
        route("reports", views.reports(dialect).as_view(), "reports"),
        *(
            route(f"{name}s/<object_id>", views.single(find, dialect).as_view(), name)
            for name, find in (
                ("program", searches.programs),
                ("event", searches.events),
                ("report", searches.reports),
            )
        ),
    ]


urlpatterns = [
    *(route for dialect in DIALECTS for route in _routes(dialect)),
    re_path("", views.NotServed.as_view()),
]
