"""Who may open a page. A view says so with one decorator; a view that does not is refused."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import wraps
from importlib import import_module
from typing import Any, TypeAlias

from django.contrib.auth.views import redirect_to_login
from django.core.exceptions import ImproperlyConfigured, PermissionDenied
from django.http import HttpRequest, HttpResponseBase
from django.urls import URLPattern
from django.utils.cache import add_never_cache_headers

from flex.access.roles import Role, Viewer, access_of
from flex.topics import is_on

View: TypeAlias = Callable[..., HttpResponseBase]


@dataclass(frozen=True)
class Guard:
    """Used as a view's outermost decorator."""

    needs_sign_in: bool = True
    roles: tuple[Role, ...] | None = None

    def admits(self, user: Viewer) -> bool:
        if self.needs_sign_in and not user.is_authenticated:
            return False
        return self.roles is None or access_of(user).has(*self.roles)

    def __call__(self, view: View) -> View:
        @wraps(view)
        def guarded(request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponseBase:
            if self.needs_sign_in and not request.user.is_authenticated:
                return redirect_to_login(request.get_full_path())
            if not self.admits(request.user):
                raise PermissionDenied
            response = view(request, *args, **kwargs)
            if self.needs_sign_in:
                add_never_cache_headers(response)
            return response

        # `login_required` keeps a host's LoginRequiredMiddleware off the public pages.
        vars(guarded).update(folga_guard=self, login_required=self.needs_sign_in)
        return guarded


public = Guard(needs_sign_in=False)
signed_in = Guard()
NOBODY = Guard(roles=())
"""What a route gets when its view has no guard. A system check names such routes."""


def allow(role: Role, *others: Role) -> Guard:
    """Admit those who hold any of these roles."""
    return Guard(roles=(role, *others))


def guard_of(view: Callable[..., object]) -> Guard:
    return getattr(view, "folga_guard", NOBODY)


def routes_of(*modules: str) -> list[URLPattern]:
    """Join the `urlpatterns` of an app's topics, closing every route that has no guard."""
    wanted = map(import_module, filter(is_on, modules))
    return [_closed(route) for module in wanted for route in module.urlpatterns]


def _closed(route: object) -> URLPattern:
    if not isinstance(route, URLPattern) or not route.name:
        raise ImproperlyConfigured(f"{route} must be a path() to a view, with a name.")
    if guard_of(route.callback) is not NOBODY:
        return route
    return URLPattern(route.pattern, NOBODY(route.callback), route.default_args, route.name)
