from datetime import UTC, datetime
from decimal import Decimal

import pytest
from django.urls import include, path
from drf_spectacular.drainage import GENERATOR_STATS
from drf_spectacular.validation import validate_schema
from rest_framework.response import Response
from rest_framework.serializers import ValidationError

from flex.access.roles import MEMBERS
from flex.api import fields
from flex.api.actions import PUBLIC, Action
from flex.api.schema import openapi_document
from flex.api.scopes import Scope
from flex.api.views import ApiView
from flex.assets.models import Asset
from flex.assets.rules import cpe_for
from flex.errors import Refusal
from flex.providers.models import Provider

ASSETS = "/api/v1/assets/"


class TooLate(Refusal):
    pass


class Careless(ApiView):
    def get(self, request):
        return Response("a secret")

    @Action(PUBLIC)
    def put(self, request):
        return Response("changed")

    @Action(Scope.ASSETS_WRITE, MEMBERS)
    def post(self, request):
        Provider.objects.create(name="Half done")
        raise TooLate("It closed at %(time)s.", time="noon")


urlpatterns = [path("careless/", Careless.as_view()), path("", include("flex.api.urls"))]


def assets(provider, count):
    return Asset.objects.bulk_create(
        Asset(provider=provider, cpe=cpe_for(n), technology="chp", installed_w=1_250_500)
        for n in range(count)
    )


def test_an_asset_has_the_fields_of_a_case(api_as, provider):
    assets(provider, 1)
    expected = {
        "cpe": cpe_for(0),
        "technology": "chp",
        "installed_kw": "1250.500",
        "latitude": None,
        "longitude": None,
        "wholesale_programme": False,
        "provides_flexibility": True,
    }
    assert api_as(provider).get(ASSETS).json()["results"][0].items() >= expected.items()


def test_following_next_gives_every_row_once_and_keeps_the_filters(api_as, provider):
    stored, client = assets(provider, 6), api_as(provider)
    Asset.objects.filter(pk=stored[3].pk).update(technology="wind")
    pages, url = [], f"{ASSETS}?limit=2&technology=chp"
    while url:
        page = client.get(url).json()
        pages.append([row["cpe"] for row in page["results"]])
        url = page["next"]
    assert pages == [[cpe_for(0), cpe_for(1)], [cpe_for(2), cpe_for(4)], [cpe_for(5)]]


@pytest.mark.parametrize(
    "query", ["limit=0", "limit=501", "after=x", f"provider={10**30}", "cpe=PT1", "tecnology=chp"]
)
def test_a_wrong_parameter_is_named_in_english(api_as, provider, query):
    answer = api_as(provider).get(f"{ASSETS}?{query}", headers={"Accept": "text/html"})
    assert (answer.status_code, answer["Content-Type"]) == (400, "application/problem+json")
    assert [error["field"] for error in answer.json()["errors"]] == [query.partition("=")[0]]
    assert (answer.json()["title"], answer["Content-Language"]) == ("Bad Request", "en")


@pytest.mark.parametrize(
    ("method", "url", "status"),
    [
        ("get", f"{ASSETS}{10**30}/", 404),
        ("get", "/api/v1/nothing/", 404),
        ("post", "/api/v1/programmes", 404),
        ("options", ASSETS, 405),
    ],
)
def test_a_wrong_address_or_method_is_a_problem_too(api_as, provider, method, url, status):
    answer = getattr(api_as(provider), method)(url)
    assert (answer.status_code, answer.json()["status"]) == (status, status)
    assert answer["Content-Type"] == "application/problem+json"


@pytest.mark.urls(__name__)
def test_a_method_without_an_action_and_a_public_write_are_refused(api_as, provider):
    client = api_as(provider)
    assert [client.get("/careless/").status_code, client.put("/careless/").status_code] == [403] * 2


@pytest.mark.urls(__name__)
def test_a_refusal_is_a_conflict_and_undoes_the_write(api_as, provider):
    problem = api_as(provider).post("/careless/").json()
    assert (problem["status"], problem["code"]) == (409, "too_late")
    assert problem["detail"] == "It closed at noon."
    assert list(Provider.objects.all()) == [provider]


def test_each_client_has_a_rate_limit_of_its_own(api_as, provider, settings):
    settings.FOLGA_API_CLIENT_RATE = "2/minute"
    busy, other = api_as(provider), api_as(provider)
    answers = [client.get(ASSETS) for client in (busy, busy, busy, other)]
    assert [answer.status_code for answer in answers] == [200, 200, 429, 200]
    assert 0 < int(answers[2]["Retry-After"]) <= 60


def test_values_are_exact():
    assert fields.KiloField().run_validation("-0.0005") == -1
    assert fields.EurosField().run_validation(Decimal("19.99")) == 1999
    instant = fields.InstantField().run_validation("2026-07-01T13:00:00+01:00")
    assert instant == datetime(2026, 7, 1, 12, tzinfo=UTC)


@pytest.mark.parametrize(
    ("field", "value"),
    [
        *[(fields.DecimalField, v) for v in ("1,5", "NaN", True, "", Decimal("1e999"), [1])],
        *[(fields.InstantField, v) for v in ("2026-07-01T13:00", "0001-01-01T00:00+01:00", 5)],
        (fields.QuarterField, "2026-07-01T13:05:00Z"),
        (fields.EurosField, "1.001"),
        (fields.CpeField, "\ud800"),
    ],
)
def test_a_doubtful_value_is_refused(field, value):
    with pytest.raises(ValidationError):
        field().run_validation(value)


def test_the_openapi_document_is_valid_and_public(client, db):
    document = openapi_document()
    validate_schema(document)
    assert not GENERATOR_STATS, "drf-spectacular could not describe something"
    assert document["paths"][ASSETS]["get"]["security"] == [{"oauth2": ["assets:read"]}]
    assert client.get("/api/v1/schema/").json()["paths"].keys() == document["paths"].keys()
    assert client.get("/api/v1/docs/").status_code == 200
