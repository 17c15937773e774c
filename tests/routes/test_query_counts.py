"""Lists at two sizes. Their rows are copies of one, so that both sizes are of the same kind."""

from datetime import timedelta

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse
from django.utils import timezone

from benchmarks._copies import copies
from flex.access.roles import Role
from flex.assets.models import Claim
from flex.audit.models import AuditEntry
from flex.metering.models import MeterImport
from flex.web import lists
from settlement.payments.models import InstructionResult
from settlement.runs.models import Run
from tenders.contracts.models import Contract
from tests.factories.live_market import a_notice, an_outage
from tests.settlement.pages.site import battery_call, instruct, settle

STAFF, PROVIDER = Role.AUDITOR, Role.PROVIDER_VIEWER
LISTS = {
    "flex:assets": (STAFF, PROVIDER),
    "flex:claims": (STAFF,),
    "flex:providers": (STAFF,),
    "flex:meter_imports": (STAFF,),
    "flex:audit": (STAFF,),
    "tenders:contracts": (STAFF, PROVIDER),
    "tenders:instructions": (STAFF, PROVIDER),
    "tenders:notices": (STAFF, PROVIDER),
    "tenders:unavailabilities": (STAFF, PROVIDER),
    "settlement:payments": (STAFF, PROVIDER),
    "settlement:pending": (STAFF,),
    "settlement:runs": (STAFF,),
}


@pytest.fixture
def add_rows(provider):
    call = battery_call(provider)
    instruct(call.contract, "2026-03-17 18:00")
    settle()
    pending = InstructionResult.objects.get(status="pending")
    spans = a_notice(provider), an_outage(provider)
    claim = Claim.objects.earliest("pk")
    plain = [model.objects.earliest("pk") for model in (AuditEntry, MeterImport, Run)]

    def add(numbers):
        names = [(f"N{number}",) for number in numbers]
        copies(provider, "name", names)
        copies(claim, "asset", zip(copies(claim.asset, "cpe", names)))
        units = copies(Contract.objects.get(pk=call.contract_id), "code", names)
        calls = copies(call, "contract", zip(units))
        copies(pending, "instruction contract", zip(calls, units, strict=True))
        for span in spans:
            copies(span, "contract", zip(units))
        for one, name in zip(plain, ("subject_id", "source", "units"), strict=True):
            copies(one, name, zip(numbers))

    return add


def test_list_pages_make_as_many_queries_for_10000_rows_as_for_10(add_rows, client_as):
    clients = {role: client_as(role) for role in (STAFF, PROVIDER)}

    def counts(least_rows):
        found = {}
        for route, role in ((route, role) for route, roles in LISTS.items() for role in roles):
            with CaptureQueriesContext(connection) as queries:
                response = clients[role].get(reverse(route))
            assert response.context["table"].paginator.count >= least_rows, route
            found[route, role] = len(queries)
        return found

    add_rows(range(10))
    few = counts(10)
    add_rows(range(10, 10_000))
    assert counts(10_000) == few


@pytest.mark.parametrize(
    ("page", "says"),
    [
        ("", "1–2 of more than 4"),
        ("nonsense", "1–2 of more than 4"),
        ("3", "5–6 of more than 6"),
        ("4", "7–8 of more than 8"),
        ("5", "9–9 of 9"),
        ("last", "9–9 of 9"),
        ("999", "9–9 of 9"),
    ],
)
def test_a_long_list_is_counted_only_a_little_past_its_page(client_as, monkeypatch, page, says):
    monkeypatch.setattr(lists, "ROWS_ON_A_PAGE", 2)
    monkeypatch.setattr(lists, "MOST_COUNTED", 4)
    first = timezone.now()
    Run.objects.bulk_create(Run(started_at=first - timedelta(days=n)) for n in range(9))
    assert says in client_as(STAFF).get(reverse("settlement:runs"), {"page": page}).text
