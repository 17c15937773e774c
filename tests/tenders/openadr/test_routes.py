from base64 import b64encode
from datetime import timedelta

import pytest
import yaml
from django.db import connection
from django.test import Client
from django.test.utils import CaptureQueriesContext
from openapi_schema_validator import OAS30Validator, oas30_format_checker

from flex.assets.rules import Direction
from flex.providers.models import Provider
from tenders.dispatch.openadr.models import OpenAdrReport
from tenders.dispatch.operations import amend_instruction, cancel_instruction
from tenders.dispatch.rules import Kind
from tests.factories.api import credentials
from tests.factories.openadr import ack
from tests.settlement.pages.site import unit
from tests.tenders.openadr.conftest import EIGHT, NOW, SEVEN, VERSIONS, dispatch, issue

NEW, OLD = (f"/openadr3/{version}" for version in VERSIONS)
SETPOINT = "DISPATCH_SETPOINT_RELATIVE"
IN_KW = [{"objectType": "EVENT_PAYLOAD_DESCRIPTOR", "payloadType": SETPOINT, "units": "KW"}]


@pytest.fixture
def api(api_as, provider):
    return api_as(provider)


def ids(response):
    return [int(one["id"]) for one in response.json()]


@pytest.mark.parametrize(
    ("base", "targets"),
    [(NEW, ["MOAGEM-1"]), (OLD, [{"type": "RESOURCE_NAME", "values": ["MOAGEM-1"]}])],
)
def test_a_contract_is_a_program_and_an_instruction_an_event(
    time_machine, api, contract, base, targets
):
    time_machine.move_to(NOW, tick=False)
    instruction = issue(contract)
    evening = {"start": "2026-03-16T18:00:00Z", "duration": "PT120M"}
    event = {
        "id": str(instruction.pk),
        "objectType": "EVENT",
        "createdDateTime": "2026-03-16T16:00:00Z",
        "modificationDateTime": "2026-03-16T16:00:00Z",
        "programID": str(contract.pk),
        "eventName": "MOAGEM-1-01",
        "targets": targets,
        "payloadDescriptors": IN_KW,
        "reportDescriptors": [{"payloadType": "ACK", "startInterval": 0, "historical": False}],
        "intervalPeriod": evening,
        "intervals": [
            {
                "id": 0,
                "intervalPeriod": evening,
                "payloads": [{"type": SETPOINT, "values": [-80.5]}],
            }
        ],
    }
    assert api.get(f"{base}/events").json() == [event]
    time_machine.shift(60)
    api.post(f"{base}/reports", ack(instruction))
    assert api.get(f"{base}/events/{instruction.pk}").json() == event
    (program,) = api.get(f"{base}/programs").json()
    assert program.pop("createdDateTime") <= program.pop("modificationDateTime")
    assert program == {
        "id": str(contract.pk),
        "objectType": "PROGRAM",
        "programName": "MOAGEM-1",
        "intervalPeriod": {
            "start": "2026-03-16T00:00:00Z",
            "duration": f"PT{len(contract.days) * 1440}M",
        },
        "payloadDescriptors": IN_KW,
        "targets": targets,
    }


def test_more_net_import_is_positive_to_the_watt_and_a_test_is_named_as_one(api, provider):
    down = unit(provider, code="D", direction=Direction.DOWN, flexible_w=99_999)
    issue(down, power_w=99_999, kind=Kind.TEST)
    answer = api.get(f"{NEW}/events")
    assert b'"values":[99.999]' in answer.content
    assert answer.json()[0]["eventName"] == "D-01 (test)"


def test_what_is_due_comes_first_and_lists_can_be_narrowed(
    api_as, provider, contract, time_machine
):
    other = unit(provider, code="OTHER")
    monday, thursday, tuesday = (issue(contract, days).pk for days in (0, 3, 1))
    wednesday = issue(other, 2).pk
    time_machine.move_to(EIGHT + timedelta(1))
    api = api_as(provider)
    for address, expected in {
        f"{OLD}/events": [wednesday, thursday, tuesday, monday],
        f"{NEW}/events?active=true": [wednesday, thursday],
        f"{NEW}/events?skip=1&limit=2": [thursday, tuesday],
        f"{NEW}/events?skip=2&limit=1": [tuesday],
        f"{NEW}/events?skip=3": [monday],
        f"{NEW}/events?skip=1&active=true": [thursday],
        f"{NEW}/events?limit=0": [],
        f"{NEW}/events?programID={other.pk}": [wednesday],
        f"{NEW}/events?programID=none": [],
        f"{NEW}/events?programID={'9' * 30}": [],
        f"{NEW}/events?targets=OTHER&targets=X": [wednesday],
        f"{NEW}/programs?targets=OTHER": [other.pk],
        f"{OLD}/events?targetType=RESOURCE_NAME&targetValues=OTHER": [wednesday],
        f"{OLD}/events?targetType=GROUP&targetValues=OTHER": [],
    }.items():
        assert ids(api.get(address)) == expected, address


def test_a_wrong_parameter_or_route_is_named(api):
    for query, field in {
        "limit=51": "limit",
        "skip=-1": "skip",
        "active=perhaps": "active",
        "targets=%00": "targets[0]",
        "targetValues=A": "targetType",
    }.items():
        answer = api.get(f"{OLD}/events?{query}")
        assert (answer.status_code, answer.json()["errors"][0]["field"]) == (400, field)
    for route in ("events/", "events/x", "subscriptions"):
        answer = api.get(f"{NEW}/{route}")
        assert (answer.json()["status"], answer["Content-Type"]) == (404, "application/json")


def test_a_poll_makes_a_few_queries_however_many_events_there_are(api, contract):
    for days in range(4):
        instruction = issue(contract, days)
        dispatch(amend_instruction, instruction=instruction, end=SEVEN + timedelta(days))
    with CaptureQueriesContext(connection) as queries:
        assert len(api.get(f"{NEW}/events?active=true").json()) == 4
    assert len(queries) <= 5
    assert all(query["sql"].startswith("SELECT") for query in queries)


@pytest.mark.parametrize("base", [NEW, OLD])
def test_a_retried_report_makes_no_second_object(api, contract, base):
    instruction = issue(contract)
    body = ack(instruction, id=None, reportName=None, payloadDescriptors=None)
    first, again = (api.post(f"{base}/reports", body) for _ in range(2))
    assert (first.status_code, again.status_code, again.json()) == (201, 201, first.json())
    assert instruction.versions.count() == 2
    stored = OpenAdrReport.objects.get()
    report = first.json()
    assert api.get(f"{base}/reports?eventID={instruction.pk}&clientName=ven-1").json() == [report]
    assert report.pop("createdDateTime") == report.pop("modificationDateTime")
    assert report == {
        "id": str(stored.pk),
        "objectType": "REPORT",
        "eventID": str(instruction.pk),
        "clientName": "ven-1",
        "reportName": None,
        "resources": body["resources"],
    } | ({"clientID": api.api_client.client_id} if base == NEW else {"programID": str(contract.pk)})


def test_a_declined_event_disappears_for_good(api, contract):
    instruction = issue(contract)
    answers = [[True], [False], [False], [True]]
    statuses = [api.post(f"{NEW}/reports", ack(instruction, one)).status_code for one in answers]
    instruction.refresh_from_db()
    assert (statuses, instruction.declined) == ([201, 201, 201, 409], True)
    assert OpenAdrReport.objects.count() == 2
    assert api.get(f"{NEW}/events").json() == []


def test_a_report_that_is_no_clear_answer_changes_nothing(api, api_as, contract):
    instruction = issue(contract)
    usage = [{"id": 0, "payloads": [{"type": "USAGE", "values": [1.5]}]}]
    values = "resources[0].intervals[0].payloads[0].values"
    for body, field in [
        *((ack(instruction, one), values) for one in (["false"], [1], [], [True, False], [None])),
        (ack(instruction, [True], [False]), "resources"),
        (ack(instruction, resources=[{"resourceName": "A", "intervals": usage}]), "resources"),
        (ack(instruction, resources=None), "resources"),
        (ack(instruction, eventID="x"), "eventID"),
        (ack(instruction, programID="0"), "programID"),
        (ack(instruction, clientName="\0"), "clientName"),
        ([], "body"),
    ]:
        answer = api.post(f"{NEW}/reports", body)
        assert (answer.status_code, answer.json()["errors"][0]["field"]) == (400, field), body
    rival = api_as(Provider.objects.create(name="Rival", status=Provider.Status.APPROVED))
    assert rival.post(f"{NEW}/reports", ack(instruction)).json()["code"] == "unknown_event"
    assert (instruction.versions.count(), OpenAdrReport.objects.count()) == (1, 0)


def test_a_token_has_the_scopes_asked_for_that_are_served(provider):
    _, form = credentials(provider, ["read_targets", "write_reports"])
    address = Client().get(f"{NEW}/auth/server").json()["tokenURL"]
    assert address == f"http://testserver{NEW}/auth/token"
    pair = f"{form.pop('client_id')}:{form.pop('client_secret')}"
    client = Client(headers={"Authorization": f"Basic {b64encode(pair.encode()).decode()}"})
    token = client.post(address, form | {"scope": "read_targets write_vens"}).json()
    assert (token["scope"], token["token_type"], token["expires_in"]) == (
        "read_targets",
        "Bearer",
        3600,
    )
    for scope in ("write_vens", "read_targets write_events"):
        assert client.post(address, form | {"scope": scope}).json()["error"] == "invalid_scope"


@pytest.mark.parametrize("version", VERSIONS)
def test_the_answers_fit_the_specification(shared, api, provider, contract, version):
    text = (shared / "data" / "openadr" / f"openadr-{version}.yaml").read_text()
    # Its discriminators lack a mapping, so none can be followed. The `anyOf` beside each decides.
    text = text.replace("discriminator:", "x-discriminator:")
    specification = yaml.load(text, getattr(yaml, "CSafeLoader", yaml.SafeLoader))
    instruction, cancelled = issue(contract), issue(contract, 1)
    dispatch(amend_instruction, instruction=instruction, power_w=50_000, power_from=SEVEN)
    dispatch(cancel_instruction, instruction=cancelled)
    base = f"/openadr3/{version}"
    report = api.post(f"{base}/reports", ack(instruction))
    answers = [
        ("/auth/token", 200, Client().post(f"{base}/auth/token", credentials(provider)[1])),
        ("/reports", 201, report),
        ("/reports", 409, api.post(f"{base}/reports", ack(cancelled))),
        *((route, 200, api.get(base + route)) for route in ("/programs", "/events", "/reports")),
        ("/programs/{programID}", 200, api.get(f"{base}/programs/{contract.pk}")),
        ("/events/{eventID}", 200, api.get(f"{base}/events/{instruction.pk}")),
        ("/events/{eventID}", 404, api.get(f"{base}/events/{cancelled.pk}")),
        ("/reports/{reportID}", 200, api.get(f"{base}/reports/{report.json()['id']}")),
        ("/events", 400, api.get(f"{base}/events?limit=51")),
    ]
    if version == "3.1.0":
        answers.append(("/auth/server", 200, Client().get(f"{base}/auth/server")))
    for route, status, answer in answers:
        assert (answer.status_code, bool(answer.json())) == (status, True), route
        operation = specification["paths"][route][answer.request["REQUEST_METHOD"].lower()]
        expected = operation["responses"][str(status)]
        if "$ref" in expected:
            expected = specification["components"]["responses"][expected["$ref"].split("/")[-1]]
        schema = expected["content"][answer["Content-Type"]]["schema"]
        whole = schema | {"components": specification["components"]}
        OAS30Validator(whole, format_checker=oas30_format_checker).validate(answer.json())
