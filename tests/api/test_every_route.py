"""Promises that hold for every row of the route table."""

import pytest
from django.apps import apps
from django.db import connection, transaction
from django.test.utils import CaptureQueriesContext
from django.urls import reverse

from flex.api.actions import action_of
from flex.api.scopes import Scope
from flex.api.urls import resources
from tests.api.test_schemathesis import ROUTES
from tests.factories.api import client_in_role
from tests.routes import api_rows_base, api_rows_dispatch, api_rows_results, api_rows_tenders

WRITES = [route for route in ROUTES if route.method != "get"]
REPEATABLE = (api_rows_base, api_rows_dispatch, api_rows_results, api_rows_tenders)
"""The tables whose builders can be called twice."""
LISTS = [route for rows in REPEATABLE for route in rows.ROUTES if route.lists]


AWKWARD = [None, "a\0", "\ud800", 10**400, -1, [[]], "2000-01-01T00:00+14:00", "2099-12-31T23:45Z"]


def takes(route):
    (view,) = [one.callback.cls for one in resources() if f"folga_api:{one.name}" == route.name]
    return action_of(view, route.method).takes


WITH_FIELDS = [one for one in WRITES if takes(one) and one.content_type == "application/json"]


def named(route):
    return f"{route.method} {route.name}"


def row_counts():
    return {model: model._base_manager.count() for model in apps.get_models()}


@pytest.mark.parametrize("route", WRITES, ids=named)
def test_a_retried_write_gets_the_first_answer_and_makes_nothing_more(route, provider):
    url = reverse(route.name, args=route.args(provider) if route.args else ())
    data = route.data(provider) if route.data else {}
    client = client_in_role(next(iter(route.allowed)), provider, list(Scope))

    def send():
        for file in data.values():
            getattr(file, "seek", int)(0)
        key = {"Idempotency-Key": "one"}
        return getattr(client, route.method)(url, data, route.content_type, headers=key)

    first, counts = send(), row_counts()
    second = send()
    assert first.status_code == second.status_code == route.status
    assert (second.content, second.get("Location")) == (first.content, first.get("Location"))
    assert row_counts() == counts


@pytest.mark.parametrize("route", WITH_FIELDS, ids=named)
def test_an_awkward_value_in_any_field_is_answered_without_a_crash(route, provider, settings):
    settings.FOLGA_API_CLIENT_RATE = "1000000/second"
    url = reverse(route.name, args=route.args(provider) if route.args else ())
    valid = route.data(provider) if route.data else {}
    client = client_in_role(next(iter(route.allowed)), provider, list(Scope))
    for name in takes(route)().fields:
        for value in AWKWARD:
            with transaction.atomic():
                answer = getattr(client, route.method)(url, valid | {name: value})
                transaction.set_rollback(True)
            assert answer.status_code in (route.status, 400, 403, 409), (name, value)


@pytest.mark.parametrize("route", LISTS, ids=named)
def test_a_longer_list_takes_no_more_queries(route, provider):
    client = client_in_role(next(iter(route.allowed)), provider, list(Scope))

    def grow_and_read():
        route.lists(provider)
        client.get(reverse(route.name))  # The first read of closed bids also opens their lots.
        with CaptureQueriesContext(connection) as queries:
            return len(client.get(reverse(route.name)).json()["results"]), len(queries)

    (few, queries), (more, later_queries) = grow_and_read(), grow_and_read()
    assert more > few
    assert later_queries == queries
