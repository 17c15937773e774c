from base64 import b64encode
from datetime import timedelta

import pytest
import time_machine
from django.contrib.auth import get_user_model
from django.test import Client
from django.utils import timezone
from oauth2_provider.models import AccessToken, Application

from flex.access.models import Member
from flex.api.models import ApiClient
from flex.api.scopes import Scope
from tests.factories.api import credentials, with_token

TOKEN = "/oauth/token/"
ASSETS = "/api/v1/assets/"


def basic(client_id, secret):
    return {"Authorization": "Basic " + b64encode(f"{client_id}:{secret}".encode()).decode()}


def test_with_no_scope_a_token_has_all_of_its_clients(provider):
    _, form = credentials(provider, [Scope.READ_ALL, Scope.ASSETS_READ])
    answer = Client(enforce_csrf_checks=True).post(TOKEN, form)
    assert answer.json() | {"access_token": ""} == {
        "access_token": "",
        "expires_in": 3600,
        "token_type": "Bearer",
        "scope": "assets:read read_all",
    }
    assert answer["Cache-Control"] == "no-store"


def test_the_secret_may_come_as_http_basic(client, provider):
    _, form = credentials(provider)
    headers = basic(form["client_id"], form["client_secret"])
    answer = client.post(TOKEN, {"grant_type": "client_credentials"}, headers=headers)
    assert answer.status_code == 200


def test_a_token_has_only_the_scopes_that_were_asked_for(provider):
    api_client, form = credentials(provider)
    answer = with_token(api_client, form | {"scope": "programmes:read"}).get(ASSETS)
    assert (answer.status_code, answer.json()["code"]) == (403, "insufficient_scope")


@pytest.mark.parametrize(
    ("change", "status", "error"),
    [
        ({"client_secret": "wrong"}, 401, "invalid_client"),
        ({"client_secret": ""}, 401, "invalid_client"),
        ({"client_id": "no\x00one"}, 401, "invalid_client"),
        ({"scope": "instructions:write"}, 400, "invalid_scope"),
        ({"grant_type": "password", "username": "a"}, 400, "unsupported_grant_type"),
        ({"grant_type": "refresh_token"}, 400, "unsupported_grant_type"),
    ],
)
def test_a_wrong_request_gets_no_token(client, provider, change, status, error):
    answer = client.post(TOKEN, credentials(provider)[1] | change)
    assert (answer.status_code, answer.json()["error"]) == (status, error)
    assert not AccessToken.objects.exists()


def test_credentials_that_cannot_be_decoded_are_a_bad_request(client, db):
    headers = {"Authorization": "Basic é"}
    answer = client.post(TOKEN, {"grant_type": "client_credentials"}, headers=headers)
    assert answer.json()["error"] == "invalid_request"


def test_json_is_answered_with_the_way_to_ask(client, provider):
    answer = client.post(TOKEN, credentials(provider)[1], content_type="application/json")
    assert "Send a form" in answer.json()["error_description"]


def test_a_hosts_own_application_gets_no_token_here(client, db):
    Application.objects.create(
        client_id="host",
        client_secret="secret",
        client_type="confidential",
        authorization_grant_type="client-credentials",
    )
    form = {"grant_type": "client_credentials", "client_id": "host", "client_secret": "secret"}
    assert client.post(TOKEN, form).status_code == 401


def test_neither_secret_nor_token_is_stored(provider):
    api_client, form = credentials(provider)
    token = with_token(api_client, form).token
    stored = str([*Application.objects.values(), *AccessToken.objects.values()])
    assert form["client_secret"] not in stored
    assert token not in stored


def test_a_token_ends_after_an_hour_and_is_cleared_with_the_next(provider):
    api_client, form = credentials(provider)
    client = with_token(api_client, form)
    with time_machine.travel(timezone.now() + timedelta(seconds=3601)):
        answer = client.get(ASSETS)
        with_token(api_client, form)
    assert answer.status_code == 401
    assert answer["WWW-Authenticate"] == 'Bearer error="invalid_token"'
    assert AccessToken.objects.count() == 1


@pytest.mark.parametrize(
    ("end", "status"),
    [
        (lambda one: ApiClient.objects.filter(pk=one.pk).update(revoked_at=timezone.now()), 401),
        (lambda one: get_user_model().objects.filter(pk=one.user_id).update(is_active=False), 401),
        (lambda one: AccessToken.objects.filter(application__user=one.user_id).delete(), 401),
        (lambda one: ApiClient.objects.filter(pk=one.pk).update(scopes=[]), 403),
        (lambda one: Member.objects.filter(user=one.user_id).delete(), 403),
    ],
)
def test_what_is_taken_from_a_client_is_gone_at_its_very_next_call(provider, end, status):
    api_client, form = credentials(provider)
    callers = [with_token(api_client, form), with_token(*credentials(provider))]
    assert [one.get(ASSETS).status_code for one in callers] == [200, 200]
    end(api_client)
    assert [one.get(ASSETS).status_code for one in callers] == [status, 200]


def test_a_token_counts_only_in_the_apis_header(client, api_as, provider):
    caller = api_as(provider)
    assert client.get(ASSETS, {"access_token": caller.token}).status_code == 401
    assert caller.get("/api-clients/").status_code == 302


@pytest.mark.parametrize("page", ["authorize", "applications", "introspect", "revoke_token"])
def test_no_other_oauth_page_is_routed(client, db, page):
    assert client.get(f"/oauth/{page}/").status_code == 404


def test_an_address_cannot_ask_for_tokens_without_end(client, db, settings):
    settings.FOLGA_API_ADDRESS_RATE = "2/minute"
    answers = [client.post(TOKEN, headers={"X-Forwarded-For": f"192.0.2.{n}"}) for n in range(3)]
    assert [answer.status_code for answer in answers] == [400, 400, 429]
    assert 0 < int(answers[2]["Retry-After"]) <= 60
