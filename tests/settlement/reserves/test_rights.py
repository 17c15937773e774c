"""SITE is programmed at 2 MW and read at 2.468 MW in the day's first hour, 23:00 in Lisbon."""

from datetime import timedelta

import numpy as np
import pytest
from django.urls import reverse

from flex.access.roles import SYSTEM, Role
from flex.assets.claims.operations import confirm_claims
from flex.assets.models import Claim
from flex.calendar.rules import Days
from flex.metering.operations import store_readings
from flex.metering.series import MISSING, Series
from settlement.reserves.notes import items, periods
from settlement.statements.models import Line
from tests.factories.assets import CPE, registered
from tests.factories.day_ahead import stored_prices
from tests.factories.market_days import DAY, a_day, a_reserve_unit, a_unit_programme
from tests.factories.reserve_results import all_is_usual, report, result_of, settle

pytestmark = pytest.mark.django_db


@pytest.fixture
def result(provider):
    quarters = a_day().span.start + np.arange(4)
    stored_prices()
    all_is_usual()
    site = a_reserve_unit(provider, "SITE", activity="consumption")
    site.assets.add(registered(provider))
    a_unit_programme(site, -2)
    report("loss_factor", site, "0")
    report("justified_fraction", site, "1")
    net, reactive = np.full(4, 2_468_000, np.int32), np.full(4, MISSING, np.int32)
    series = Series(CPE, quarters, net, reactive, np.zeros(4, bool))
    store_readings(series=[series], source="a file", by=SYSTEM)
    settle()
    return result_of("SITE")


@pytest.mark.parametrize(("days_before", "shown"), [(0, False), (1, True)])
def test_a_provider_sees_metered_energy_only_within_its_right(
    result, provider, client_as, api_as, days_before, shown
):
    right = Days(DAY - timedelta(days_before), DAY)
    confirm_claims(claims=Claim.objects.all(), days=right, by=SYSTEM)
    url = reverse("settlement:reserve-item", args=[result.pk, "1-imbalance"])
    page = client_as(Role.PROVIDER_VIEWER, provider).get(url).text
    assert "€23.40" in page  # 0.468 MWh at 50 €
    assert ("0.468" in page, CPE in page) == (shown, not shown)
    assert "2.468" in client_as(Role.AUDITOR).get(url).text

    url = reverse("folga_api:reserve_result", args=[result.pk])
    answer = api_as(provider, ["reserves:read"]).get(url)
    [item] = [one for one in answer.json()["items"] if one["key"] == "1-imbalance"]
    assert (item["amount_eur"], item["barred_cpes"]) == ("-23.40", [] if shown else [CPE])
    assert (".468" in answer.text) == shown

    working = periods.workings(Line(basis=str(result.pk), heading="imbalance"))[0]
    assert (bool(working.inputs), bool(working.arithmetic)) == (shown, shown)
    [line] = [one for one in items.items_on(Days(DAY, DAY), {}) if one.heading == "imbalance"]
    assert line.details.get("deviation_wh") == (468_000 if shown else None)
