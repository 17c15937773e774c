from collections.abc import Iterable, Iterator
from typing import Any

from django.core.checks import Error
from django.urls import URLPattern, URLResolver, get_resolver

NAMESPACES = {"flex", "tenders", "settlement"}


def folga_routes(
    routes: Iterable[URLPattern | URLResolver] | None = None, app_name: str | None = None
) -> Iterator[tuple[str, URLPattern]]:
    """Yield Folga's routes with their full names, wherever the project has included them."""
    for route in get_resolver().url_patterns if routes is None else routes:
        if isinstance(route, URLResolver):
            yield from folga_routes(route.url_patterns, route.app_name or app_name)
        elif app_name in NAMESPACES:
            yield f"{app_name}:{route.name}", route


def check_guards(**kwargs: Any) -> list[Error]:
    from django.conf import settings

    from flex.access.guards import NOBODY, guard_of

    if not getattr(settings, "ROOT_URLCONF", None):
        return []
    hint = "Decorate its view with @allow(...), @signed_in or @public."
    return [
        Error(f"The route {name} has no guard, so it refuses everyone.", hint, id="flex.E001")
        for name, route in folga_routes()
        if guard_of(route.callback) is NOBODY
    ]
