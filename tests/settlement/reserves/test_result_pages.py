import pytest
from django.urls import reverse

from flex.access.roles import Role
from tenders.reserves.units.models import ReserveUnit
from tests.factories.day_ahead import stored_prices
from tests.factories.market_days import DAY
from tests.factories.reserve_results import (
    ledger_of,
    report,
    result_of,
    settle,
    the_imbalance_example,
)

pytestmark = pytest.mark.django_db


@pytest.fixture(autouse=True)
def example(provider):
    the_imbalance_example(provider)
    settle()


def page(client, name, *args, **query):
    response = client.get(reverse(f"settlement:{name}", args=args), query)
    assert response.status_code == 200
    return response.text.replace("\xa0", " ").replace("\N{MINUS SIGN}", "-")


def test_a_provider_goes_from_its_month_to_a_formula(client_as, provider):
    client, result = client_as(Role.PROVIDER_VIEWER, provider), result_of("B")
    assert "€3,200.00" in page(client, "reserve-earnings", month="2025-06")
    assert "€400.00" in page(client, "reserve-unit-month", result.unit_id, DAY)
    assert "1-imbalance" in page(client, "reserve-day", result.pk, heading="imbalance")
    working = "-(-10 MWh) × €50.00/MWh + 0.1666667 × (-€1,200.00) × (1 - 0.5) = €400.00"
    assert working in page(client, "reserve-item", result.pk, "1-imbalance")
    assert (
        client.get(reverse("settlement:reserve-item", args=[result.pk, "2-band"])).status_code
        == 404
    )


def test_a_replaced_item_points_to_what_counts(client_as, provider):
    old = result_of("B")
    stored_prices(cents=(6000,) * 24)
    settle()
    text = page(client_as(Role.PROVIDER_VIEWER, provider), "reserve-item", old.pk, "1-imbalance")
    assert reverse("settlement:reserve-item", args=[result_of("B").pk, "1-imbalance"]) in text


def test_staff_see_a_periods_ledger(client_as):
    client = client_as(Role.AUDITOR)
    assert "-€1,200.00" in page(client, "reserve-ledger", DAY)
    text = page(client, "reserve-period", DAY, 1)
    assert "<dd>€3,783.33</dd>" in text
    assert "<dd>-€3,783.33</dd>" in text


def test_only_staff_learn_whose_data_holds_a_period_back(client_as, provider):
    unit = ReserveUnit.objects.get(code="GEN")
    for period in (1, 2, 3, 7):
        report("metered_energy", unit, None, period)
    settle()
    text = page(client_as(Role.SETTLER), "reserve-pending")
    assert all(part in text for part in ("GEN", "The metered energy is missing", "1–3, 7"))
    own = page(
        client_as(Role.PROVIDER_VIEWER, provider), "reserve-item", result_of("B").pk, "1-imbalance"
    )
    assert "data for this period is missing" in own
    assert "GEN" not in own


def test_the_api_gives_months_items_and_ledgers(api_as, provider):
    client = api_as(provider, ["reserves:read"])
    month = client.get(reverse("folga_api:reserve_earnings"), {"month": "2025-06"}).json()
    assert month["units"][0] == {
        "unit": "A",
        "amount_eur": "-2143.33",
        "by_heading_eur": {"imbalance": "-2100.00", "share_erc": "-43.33"},
        "pending_items": 0,
    }
    [listed] = client.get(reverse("folga_api:reserve_results"), {"unit": "GEN"}).json()["results"]
    [item] = client.get(reverse("folga_api:reserve_result", args=[listed["id"]])).json()["items"]
    assert (item["start"], item["amount_eur"]) == ("2025-06-01T22:00:00Z", "3200.00")
    inputs = [(one["name"], one["value"], one["unit"]) for one in item["inputs"]]
    assert inputs == [("energy", "40", "MWh"), ("price", "80", "EUR/MWh")]
    url = reverse("folga_api:reserve_ledger", args=[ledger_of().pk])
    assert api_as(None, ["reserves:read"]).get(url).json()["periods"][0]["rounding_eur"] == "0.00"
