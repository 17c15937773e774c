from datetime import date

import pytest
from django.urls import reverse

from flex.access.roles import SYSTEM
from settlement.disputes.operations import reject_dispute
from settlement.statements.invoicing import record_payment
from tests.factories import statements as build

pytestmark = pytest.mark.django_db
JSON = {"content_type": "application/json"}


def test_a_dispute_is_opened_answered_and_listed(api_as, provider):
    line, url = build.a_line(provider), reverse("folga_api:disputes")
    agent = api_as(provider, ["results:read", "disputes:write"])
    claim = {"line": line.pk, "text": "We delivered more."}
    assert agent.post(url, claim | {"text": " "}, **JSON).status_code == 400
    opened = agent.post(url, claim, **JSON).json()
    assert (opened["status"], opened["contested_eur"], opened["late"]) == ("open", "30.00", False)
    assert agent.post(url, claim, **JSON).json() == opened

    messages = reverse("folga_api:dispute_messages", args=[opened["id"]])
    api_as(None, ["disputes:write"]).post(messages, {"text": "Send the log."}, **JSON)
    [listed] = agent.get(url, {"status": "open"}).json()["results"]
    assert [(one["from_operator"], one["text"]) for one in listed["messages"]] == [
        (False, "We delivered more."),
        (True, "Send the log."),
    ]
    reject_dispute(dispute=line.disputes.get(), text="No.", now=build.after(build.MAY), by=SYSTEM)
    assert agent.post(messages, {"text": "Here."}, **JSON).status_code == 409
    assert agent.get(url, {"status": "open"}).json()["results"] == []


def test_an_invoice_number_is_recorded_until_the_statement_is_paid(api_as, provider):
    statement, agent = build.a_statement(provider), api_as(provider, ["invoices:write"])
    url = reverse("folga_api:statement_invoice", args=[statement.pk])
    answer = agent.put(url, {"invoice_number": " FT  2026/7"}, **JSON)
    assert answer.json()["invoice_number"] == "FT 2026/7"
    now = build.after(build.APRIL)
    record_payment(statement=statement, paid_on=date(2026, 4, 20), now=now, by=SYSTEM)
    assert agent.put(url, {"invoice_number": "FT 2026/8"}, **JSON).status_code == 409
