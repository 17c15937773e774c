import pytest
from django.db import transaction
from django.urls import URLResolver, get_resolver, reverse

from flex.access.roles import MEMBERS, Role
from flex.api.scopes import Scope, roles_for, scopes_open_to
from flex.api.views import ApiView
from flex.providers.models import Provider
from tests.factories.api import JsonClient, client_in_role
from tests.routes.api_table import all_api_routes

ROUTES = all_api_routes()


def routed(routes, prefix=""):
    for route in routes:
        if isinstance(route, URLResolver):
            inner = f"{prefix}{route.namespace}:" if route.namespace else prefix
            yield from routed(route.url_patterns, inner)
        elif issubclass(view := getattr(route.callback, "cls", object), ApiView):
            methods = [method for method in view.http_method_names if hasattr(view, method)]
            yield from ((f"{prefix}{route.name}", method) for method in methods)


def test_every_method_of_every_api_route_is_in_the_table():
    assert set(routed(get_resolver().url_patterns)) == {(r.name, r.method) for r in ROUTES}


@pytest.mark.parametrize("route", ROUTES, ids=lambda route: f"{route.method} {route.name}")
def test_an_api_route_needs_its_scope_its_role_and_its_own_provider(route, provider, user_with):
    url = reverse(route.name, args=route.args(provider) if route.args else ())
    data = route.data(provider) if route.data else {}
    hidden = route.lists and route.lists(provider)
    rival = Provider.objects.create(name="Rival", status=Provider.Status.APPROVED)

    def ask(client):
        options = {} if route.method == "get" else {"content_type": route.content_type}
        with transaction.atomic():
            response = getattr(client, route.method)(url, data, **options)
            transaction.set_rollback(True)
        for file in data.values() if isinstance(data, dict) else ():
            getattr(file, "seek", int)(0)
        return response

    if route.scope is None:
        assert ask(JsonClient()).status_code == route.status
        return
    with_cookie = JsonClient()
    with_cookie.force_login(user_with(next(iter(route.allowed))))
    others = [scope for scope in Scope if scope != route.scope]
    callers = {
        "no token": (JsonClient(), 401),
        "a portal session": (with_cookie, 401),
        "other scopes": (client_in_role(next(iter(route.allowed)), provider, others), 403),
    }
    for role in Role:
        allowed = role in route.allowed
        client = client_in_role(role, provider, [route.scope])
        callers[role] = (client, route.status if allowed else 403)
        if allowed and role in MEMBERS:
            status = route.rival or (404 if route.args else route.status)
            callers[f"rival {role}"] = (client_in_role(role, rival, [route.scope]), status)
    answers = {who: ask(client) for who, (client, _) in callers.items()}
    assert {who: answer.status_code for who, answer in answers.items()} == {
        who: status for who, (_, status) in callers.items()
    }
    for who, answer in answers.items():
        if hidden and answer.status_code == 200:
            page = answer.json()  # OpenADR's is a bare array, and its ids are strings.
            ids = [int(row["id"]) for row in (page if isinstance(page, list) else page["results"])]
            assert (hidden.pk in ids) is not who.startswith("rival"), who


@pytest.mark.parametrize("of_provider", [True, False])
def test_a_scope_brings_a_role_that_its_routes_admit(of_provider):
    for route in ROUTES:
        admitted = {role for role in route.allowed if (role in MEMBERS) is of_provider}
        if admitted and route.scope in scopes_open_to(provider=of_provider):
            assert admitted & roles_for([route.scope], provider=of_provider), route
