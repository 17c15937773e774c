import pytest
from django.db import connection, transaction
from django.test import Client
from django.urls import get_resolver, reverse

from flex.access.checks import folga_routes
from flex.access.roles import MEMBERS
from flex.providers.models import Provider
from folga.mfa import urls as mfa_urls
from tests.routes.table import ANONYMOUS, EVERYONE, NO_ROLE, all_routes

ROUTES = all_routes()
# See test_accounts.py and test_sign_up.py.
ENTRANCE = {"account_login", "account_logout", "account_inactive", "account_signup"}
ENTRANCE |= {route.name for route in mfa_urls.urlpatterns}  # See test_mfa.py.
LOGIN = "the sign-in page"


def outcome(client, route, url):
    """Make the request, then undo it, so that every role meets the same data."""
    with transaction.atomic():
        response = getattr(client, route.method)(url, route.data)
        transaction.set_rollback(True)
    if response.streaming:
        b"".join(response.streaming_content)
    to_login = response.get("Location", "").startswith(reverse("account_login"))
    return LOGIN if to_login else response.status_code


def callers(route):
    """Refusing a role queries nothing of the route's, so another database needs two callers."""
    if connection.vendor == "sqlite":
        return EVERYONE
    return {who in MEMBERS: who for who in route.allowed}.values()


def test_every_route_is_in_the_table():
    routed = {name for name, _ in folga_routes()}
    routed |= {name for name in get_resolver().reverse_dict if isinstance(name, str)}
    assert routed - ENTRANCE == {route.name for route in ROUTES}


@pytest.mark.parametrize("route", ROUTES, ids=lambda route: f"{route.method} {route.name}")
def test_a_route_opens_only_for_its_roles_and_its_own_provider(route, provider, client_as):
    url = reverse(route.name, args=route.args(provider) if route.args else ())
    rival = Provider.objects.create(name="Rival")
    expected, found = {}, {}
    for who in callers(route):
        allowed = who in route.allowed
        client = Client() if who == ANONYMOUS else client_as(None if who == NO_ROLE else who)
        expected[who] = route.status if allowed else LOGIN if who == ANONYMOUS else 403
        found[who] = outcome(client, route, url)
        if who in MEMBERS and route.args and not route.common:
            expected[f"rival {who}"] = 404 if allowed else 403
            found[f"rival {who}"] = outcome(client_as(who, rival), route, url)
    assert found == expected
