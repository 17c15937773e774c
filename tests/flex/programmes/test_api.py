from datetime import date

import pytest
import time_machine
from django.core.files.uploadedfile import SimpleUploadedFile
from django.test.client import MULTIPART_CONTENT

from flex.assets.models import Claim
from flex.assets.rules import cpe_for
from flex.programmes.models import ProgrammeVersion
from flex.providers.models import Provider
from tests.factories.programmes import BODY, CPE, omie, plant, schedule, time_series

URL = "/api/v1/programmes/"
NOW, PUBLISHED = "2026-03-15T14:00:00Z", "2026-03-15T12:00:00Z"


@pytest.fixture(autouse=True)
def _afternoon():
    with time_machine.travel(NOW, tick=False):
        yield


@pytest.fixture
def asset(provider):
    return plant(provider)


@pytest.fixture
def api(api_as, provider, asset):
    return api_as(provider)


def send(client, content, headers=None, **fields):
    data = {"file": SimpleUploadedFile("programa.txt", content), **fields}
    return client.post(f"{URL}files/", data, MULTIPART_CONTENT, headers=headers)


def blamed(answer):
    assert not ProgrammeVersion.objects.exists()
    return answer.status_code, [error["field"] for error in answer.json()["errors"]]


def test_the_server_dates_a_providers_version(api, asset):
    answer = api.post(
        URL, BODY | {"received_at": "2026-01-01T00:00:00Z", "published_at": PUBLISHED}
    )
    assert answer.status_code == 201
    assert answer.json() == {
        "id": ProgrammeVersion.objects.get(user=api.user).pk,
        "asset": asset.pk,
        "cpe": CPE,
        "source": "provider",
        "received_at": NOW,
        "start": "2026-03-16T00:00:00Z",
        "end": "2026-03-16T02:00:00Z",
        "resolution_minutes": 60,
        "injection_kw": ["1500.000", "1250.500"],
        "file_name": "",
        "warnings": [],
    }


def test_every_version_is_kept_and_can_be_filtered(api):
    for kw in ("1000", "2000"):
        api.post(URL, BODY | {"injection_kw": [kw]})
    found = api.get(URL, {"cpe": CPE, "since": "2026-03-16T00:59:00Z"}).json()["results"]
    assert [one["injection_kw"] for one in found] == [["1000.000"], ["2000.000"]]
    assert api.get(URL, {"since": "2026-03-16T02:00:00+01:00"}).json()["results"] == []


@pytest.mark.parametrize(
    ("change", "field"),
    [
        ({"cpe": cpe_for(1)}, "cpe"),
        ({"cpe": None}, "cpe"),
        ({"start": "2026-03-16T00:00:00"}, "start"),
        ({"start": "2026-03-16T00:15:00Z"}, "start"),
        ({"start": "2099-12-31T23:00:00Z"}, "start"),
        ({"resolution_minutes": 30}, "resolution_minutes"),
        ({"injection_kw": []}, "injection_kw"),
        ({"injection_kw": ["1", "1,5"]}, "injection_kw[1]"),
        ({"injection_kw": ["2000001"]}, "injection_kw"),
        ({"injection_kw": ["1"] * 3001}, "injection_kw"),
    ],
)
def test_a_wrong_value_is_named(api, change, field):
    assert blamed(api.post(URL, BODY | change)) == (400, [field])


@pytest.mark.parametrize(
    ("body", "status"),
    [
        *[(text, 400) for text in ("{", "[]", "null", '{"a": 1, "a": 2}', '{"a": NaN}', b"\xff")],
        ("[" * 100_000, 400),
        (" " * 1_000_001, 413),
    ],
    ids=lambda value: str(value)[:12],
)
def test_a_body_that_cannot_be_read_is_a_problem(api, body, status):
    assert blamed(api.post(URL, body)) == (status, ["body"])


def test_a_form_is_not_taken_for_json(api):
    assert api.post(URL, BODY, MULTIPART_CONTENT).status_code == 415


@pytest.mark.parametrize("kw", ["1.5", "1500000"])
def test_a_likely_mix_up_of_megawatts_and_kilowatts_is_pointed_out(api, kw):
    (warning,) = api.post(URL, BODY | {"injection_kw": [kw]}).json()["warnings"]
    assert f"peaks at {kw} kW, but has 2000 kW installed" in warning


def test_a_rivals_asset_is_as_unknown_as_one_that_does_not_exist(api_as, asset):
    rival = api_as(Provider.objects.create(name="Rival"))
    before = rival.post(URL, BODY).json()
    asset.cpe = cpe_for(5)
    asset.save()
    assert before == rival.post(URL, BODY).json()
    assert before["code"] == "unknown_asset"


@pytest.mark.parametrize(
    "right",
    [{"status": "waiting"}, {"first_day": date(2026, 3, 17)}, {"last_day": date(2026, 3, 15)}],
)
def test_a_provider_needs_a_confirmed_right_for_those_days(api, right):
    Claim.objects.update(**right)
    assert api.post(URL, BODY).json()["code"] == "right_not_confirmed"
    assert blamed(send(api, omie())) == (400, ["file"])


def test_an_asset_outside_the_wholesale_market_takes_no_programme(api, provider):
    other = plant(provider, cpe_for(5), programme=False)
    assert api.post(URL, BODY | {"cpe": other.cpe}).json()["code"] == "no_wholesale_programme"


def test_only_the_operator_sends_references_dated_by_their_publication(api, api_as):
    operator = api_as(None)
    reference = BODY | {"source": "reference", "published_at": PUBLISHED}
    assert api.post(URL, reference).status_code == 403
    assert operator.post(URL, reference | {"source": "provider"}).status_code == 403
    for dating in ({}, {"published_at": "2026-03-15T14:00:01Z"}):
        assert blamed(operator.post(URL, BODY | dating)) == (400, ["published_at"])
    stored = operator.post(URL, reference).json()
    assert (stored["source"], stored["received_at"]) == ("reference", PUBLISHED)
    assert api.get(f"{URL}{stored['id']}/").status_code == 200


def test_an_omie_file_gives_a_provider_only_its_own_units(api):
    plant(Provider.objects.create(name="Rival"), cpe_for(5), "RIVAL1")
    answer = send(api, omie(units=["COGEN01", "RIVAL1"])).json()
    (version,) = answer["versions"]
    assert (version["cpe"], version["start"]) == (CPE, "2026-03-15T23:00:00Z")
    assert version["injection_kw"] == ["1500.000"] * 96
    assert answer["warnings"] == ["Units passed over because no asset has their code: RIVAL1."]


def test_a_unit_that_two_assets_share_holds_up_no_other_reference(api, api_as, provider):
    for number in (5, 6):
        plant(provider, cpe_for(number), "twins")
    content = omie(units=["COGEN01", "TWINS"])
    assert send(api, content).json()["code"] == "shared_market_unit"
    answer = send(api_as(None), content, published_at=PUBLISHED).json()
    assert [version["cpe"] for version in answer["versions"]] == [CPE]
    assert "cannot be divided" in answer["warnings"][0]


def test_a_unit_code_cannot_pose_as_someone_elses_cpe(api_as, asset):
    plant(Provider.objects.create(name="Rival"), cpe_for(5), CPE)
    answer = send(api_as(None), schedule(time_series({1: 1, 2: 1})), published_at=PUBLISHED)
    assert [version["asset"] for version in answer.json()["versions"]] == [asset.pk]


@pytest.mark.parametrize(
    ("content", "answer"),
    [
        (omie(periods=24), {"resolution_minutes": 60}),
        (schedule(time_series({1: 1, 2: 1}, point="16W-POINT")), {"cpe": CPE}),
    ],
    ids=["omie", "schedule"],
)
def test_what_a_file_leaves_open_is_named_and_can_be_answered(api, content, answer):
    assert blamed(send(api, content)) == (400, list(answer))
    assert send(api, content, **answer).status_code == 201


def test_a_file_is_stored_wholly_or_not_at_all(api):
    content = schedule(time_series({1: 1, 2: 1}), time_series({1: 1, 2: 1}, point=cpe_for(9)))
    assert blamed(send(api, content)) == (400, ["file"])
    assert blamed(send(api, omie(), cpe=cpe_for(9))) == (400, ["file"])


def test_a_retry_gets_the_first_answer_and_makes_no_second_version(api):
    key = {"Idempotency-Key": "monday"}
    first = api.post(URL, BODY, headers=key)
    with time_machine.travel("2026-03-15T14:30:00Z"):
        again = api.post(URL, dict(reversed(BODY.items())), headers=key)
    assert (again.status_code, again.content) == (201, first.content)
    assert (first.get("Idempotency-Replayed"), again["Idempotency-Replayed"]) == (None, "true")
    changed = api.post(URL, BODY | {"injection_kw": ["1"]}, headers=key)
    assert (changed.status_code, changed.json()["code"]) == (422, "key_reused")
    assert ProgrammeVersion.objects.count() == 1


def test_a_retried_file_is_known_by_its_content(api):
    key = {"Idempotency-Key": "monday"}
    answers = [send(api, omie(mw=mw), key).status_code for mw in ("1.5", "1.5", "1.6")]
    assert (answers, ProgrammeVersion.objects.count()) == ([201, 201, 422], 1)


def test_a_key_is_one_clients_own_and_an_error_does_not_use_it_up(api, api_as, provider):
    key = {"Idempotency-Key": "monday"}
    assert blamed(api.post(URL, BODY, headers={"Idempotency-Key": "k" * 256}))[0] == 400
    assert api.post(URL, BODY | {"cpe": cpe_for(1)}, headers=key).status_code == 400
    for client in (api, api_as(provider)):
        assert client.post(URL, BODY, headers=key).status_code == 201
    assert ProgrammeVersion.objects.count() == 2
