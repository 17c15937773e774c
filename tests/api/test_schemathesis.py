"""Every operation of the OpenAPI document, with requests that schemathesis makes up.

Made-up ids and dates seldom get past the first check. So each request is also sent a second time,
as the valid one from the route table with a single made-up field.
"""

import os
from contextlib import contextmanager
from functools import cache

import hypothesis
import pytest
import schemathesis
from django.core import signals
from django.core.handlers.wsgi import WSGIHandler
from django.db import close_old_connections, transaction
from django.urls import resolve, reverse
from hypothesis import strategies
from schemathesis.checks import not_a_server_error
from schemathesis.specs.openapi import checks

from flex.access.roles import MEMBERS
from flex.api.schema import openapi_document
from flex.api.scopes import Scope
from flex.api.urls import resources
from tests.factories.api import client_in_role
from tests.routes.api_table import all_api_routes

SEED = int(os.environ.get("FOLGA_FUZZ_SEED", 2026))
EXAMPLES = int(os.environ.get("FOLGA_FUZZ_EXAMPLES", 3))
CHECKS = [
    not_a_server_error,
    checks.status_code_conformance,
    checks.content_type_conformance,
    checks.response_schema_conformance,
]


DOCUMENTED = {f"folga_api:{one.name}" for one in resources() if one.callback.cls.documented}
ROUTES = [route for route in all_api_routes() if route.name in DOCUMENTED]


@contextmanager
def connection_kept_open():
    """As Django's test client does: the test's transaction must outlive each request."""
    for signal in (signals.request_started, signals.request_finished):
        signal.disconnect(close_old_connections)
    try:
        yield
    finally:
        for signal in (signals.request_started, signals.request_finished):
            signal.connect(close_old_connections)


@cache
def loaded_schema():
    handler = WSGIHandler()

    def site_that_forgets(environ, start_response):
        with connection_kept_open(), transaction.atomic():
            response = handler(environ, start_response)
            body = list(response)
            response.close()
            transaction.set_rollback(True)
        return body

    return schemathesis.openapi.from_wsgi("/api/v1/schema/", site_that_forgets)


@pytest.fixture
def schema(db, settings):
    settings.FOLGA_API_CLIENT_RATE = settings.FOLGA_API_ADDRESS_RATE = "1000000/second"
    return loaded_schema()


def test_the_run_covers_every_operation_of_the_document():
    operations = sum(map(len, openapi_document()["paths"].values()))
    assert len({(route.name, route.method) for route in ROUTES}) == operations


@pytest.mark.parametrize("route", ROUTES, ids=lambda route: f"{route.method} {route.name}")
def test_no_request_gets_a_500_or_an_answer_that_breaks_the_schema(route, schema, provider):
    url = reverse(route.name, args=route.args(provider) if route.args else ())
    valid = route.data(provider) if route.data else {}
    valid = {name: one.read() if hasattr(one, "read") else one for name, one in valid.items()}
    if route.lists:
        route.lists(provider)
    operation = schema.find_operation_by_path(route.method, url)
    names = [one.name for one in operation.path_parameters]
    path = dict(zip(names, map(str, resolve(url).kwargs.values()), strict=True))
    roles = {role in MEMBERS: role for role in route.allowed}.values()
    tokens = [client_in_role(role, provider, list(Scope)).token for role in roles] or [""]
    part = "query" if route.method == "get" else "body"

    def send(case, token):
        return case.call_and_validate(headers={"Authorization": f"Bearer {token}"}, checks=CHECKS)

    def valid_case(**changes):
        values = {part: valid | changes} if valid or changes else {}
        if values and part == "body":
            values["media_type"] = route.content_type.partition(";")[0]
        return operation.Case(path_parameters=path, **values)

    for token in tokens:
        assert send(valid_case(), token).status_code == route.status

    modes = [operation.as_strategy(mode) for mode in schemathesis.GenerationMode]
    has_input = names or list(operation.query) or list(operation.body)

    @hypothesis.seed(SEED)
    @hypothesis.settings(
        max_examples=EXAMPLES,
        database=None,
        deadline=None,
        phases=[hypothesis.Phase.generate],
        suppress_health_check=list(hypothesis.HealthCheck),
    )
    @hypothesis.given(
        strategies.one_of(modes) if has_input else modes[0],
        strategies.sampled_from(tokens),
        strategies.integers(0, 99),
    )
    def vary(case, token, place):
        send(case, token)
        if isinstance(made_up := getattr(case, part), dict) and made_up:
            name = sorted(made_up)[place % len(made_up)]
            send(valid_case(**{name: made_up[name]}), token)

    vary()
