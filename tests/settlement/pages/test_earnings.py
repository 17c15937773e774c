from datetime import date
from decimal import Decimal

import pytest
import time_machine
from django.db import connection
from django.test.utils import CaptureQueriesContext

from flex.access.roles import SYSTEM, Role
from flex.calendar.rules import Days
from flex.providers.models import Provider
from tenders.dispatch.records import record_unavailability
from tests.settlement.pages import site
from tests.settlement.pages.site import at, figure_of, settle, text_of, url


@pytest.fixture
def rivals(provider):
    """Two providers, each with 15 h of availability (18.75 €), and 30 € or 24 € for use."""
    rival = Provider.objects.create(name="Rival")
    site.battery_call(provider)
    site.battery_call(rival, [-80] * 4)
    settle()
    return rival


def test_a_provider_sees_only_its_own_earnings_whatever_it_asks_for(rivals, client_as):
    client = client_as(Role.PROVIDER_VIEWER)
    text = text_of(client.get(url("earnings"), {"provider": rivals.pk}))
    assert "Total €48.75 Availability €18.75 Utilisation €30.00" in text
    assert "Rival" not in text
    listed = text_of(client.get(url("payments"), {"provider": rivals.pk}))
    assert "€30.00" in listed
    assert "€24.00" not in listed
    assert "Rival" not in listed


def test_staff_see_all_providers_or_one(rivals, client_as):
    client = client_as(Role.AUDITOR)
    assert "Total €91.50 Availability €37.50" in text_of(client.get(url("earnings")))
    assert "Total €42.75" in text_of(client.get(url("earnings"), {"provider": rivals.pk}))


def test_availability_is_rounded_once_for_each_unit_and_month(provider, client_as):
    # A day earns 0.1 MW × 0.01 €/MW/h × 3 h = 0.3 cents, and two days of a month 0.6.
    days = Days(date(2026, 3, 30), date(2026, 4, 2))
    for _ in range(3):
        site.unit(provider, days=days, availability_price=Decimal("0.01"))
    settle()
    response = client_as(Role.PROVIDER_VIEWER).get(url("earnings"))
    assert figure_of(response)["data"][0]["y"] == [0.03, 0.03]
    assert "Total €0.06 €0.06 €0.00" in text_of(response)


def test_a_month_accounts_for_every_hour_and_ends_in_its_arithmetic(provider, client_as):
    contract = site.unit(provider)
    site.instruct(contract, declined=True)
    lost = {"start": at("2026-03-17 18:00"), "end": at("2026-03-17 18:30")}
    record_unavailability(contract=contract, by=SYSTEM, **lost)
    settle()
    text = text_of(client_as(Role.PROVIDER_VIEWER).get(url("unit-month", contract.pk, "2026-03")))
    assert "Of 15 h in windows, 13.5 h are paid." in text
    assert "Mon 16 3.00 1.00 2.00 An instruction was declined (1 h)" in text
    assert "Tue 17 3.00 0.50 2.50 Recorded as unavailable (0.5 h)" in text
    assert (
        "0.1 MW Flexible power (PF) × €12.50/MW/h Availability price (TD) × "
        "13.5 h Hours paid (HD) = €16.88"
    ) in text


def test_a_month_that_makes_no_sense_is_refused(provider, client_as):
    client, pk = client_as(Role.AUDITOR), site.unit(provider).pk
    assert "Select a valid choice" in text_of(client.get(url("earnings"), {"month": "soon"}))
    for month in ("2026-13", "9999-12"):
        assert client.get(url("unit-month", pk, month)).status_code == 404


def test_payments_are_filtered_by_day_and_status(rivals, client_as):
    def count(**query):
        return client_as(Role.AUDITOR).get(url("payments"), query).context["table"].paginator.count

    assert count(since="2026-03-16", until="2026-03-16", status="settled") == 2
    assert count(since="2026-03-17") == count(status="pending") == count(flag="reactive") == 0
    assert count(since="0001-01-01", until="9999-12-31") == 2


@time_machine.travel(at("2026-04-05 09:00"))
def test_the_home_page_shows_a_provider_its_recent_earnings(rivals, client_as):
    text = text_of(client_as(Role.PROVIDER_VIEWER).get("/"))
    assert "March 2026 Availability €18.75, utilisation €30.00 €48.75" in text
    assert "€24.00" not in text


def test_no_page_makes_more_queries_for_more_rows(provider, client_as):
    client = client_as(Role.SETTLER)

    def counts(units):
        for _ in range(units):
            call = site.battery_call(provider)
            site.instruct(call.contract, "2026-03-17 18:00")
        for hour in range(units):
            site.instruct(call.contract, f"2026-03-18 1{hour}:00")
        run = settle()
        pages = [
            *map(url, ("earnings", "payments", "runs", "pending")),
            url("unit-month", call.contract_id, "2026-03"),
            url("instruction", call.pk),
            url("run", run.pk),
            url("run", run.pk) + "?results=days",
            url("gaps") + "?since=2026-03-16&until=2026-03-18",
            "/",
        ]
        found = []
        for page in pages:
            with CaptureQueriesContext(connection) as queries:
                assert client.get(page).status_code == 200
            found.append(len(queries))
        return found

    assert counts(1) == counts(4)
