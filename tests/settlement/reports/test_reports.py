"""The units are those of `site`: a week earns 18.75 €, and an instruction met exactly 30 €."""

import csv
import io
from datetime import date, timedelta
from decimal import Decimal

import pytest
import time_machine
from django.db import connection
from django.test.utils import CaptureQueriesContext
from python_calamine import CalamineWorkbook

from flex.access.roles import Role
from flex.calendar.rules import Days
from flex.providers.models import Provider
from settlement.reports import queries
from tenders.awards.models import Award
from tenders.contracts.models import Contract
from tenders.contracts.rules import Product
from tenders.dispatch.rules import Kind
from tenders.failures.models import Failure
from tests.factories import statements
from tests.factories.awards import an_award
from tests.factories.tenders import a_lot, a_zone
from tests.settlement.pages import site
from tests.settlement.pages.site import at, settle, text_of, url


def exported(client, name="report", **query):
    response = client.get(url(name), {"export": "csv", **query})
    return list(csv.DictReader(io.StringIO(response.content.decode("utf-8-sig"))))


def in_zone(zone, provider, kw=(-100,) * 4):
    contract = site.battery_call(provider, kw).contract
    Contract.objects.filter(pk=contract.pk).update(zone=zone)
    return contract


def test_a_units_conduct_is_added_up_from_its_current_service_results(provider, client_as):
    battery = site.asset(provider)
    unit = site.unit(provider, [battery])
    site.read(battery, {site.START: [-10] * 4, "2026-03-17 18:00": [20, -50, -100, -100]})
    site.read(battery, {"2026-03-20 10:00": [-100] * 4})
    site.instruct(unit, acknowledged_at=at("2026-03-16 17:34"))
    site.instruct(unit, "2026-03-17 18:00", acknowledged_at=at("2026-03-17 17:38"))
    site.instruct(unit, "2026-03-18 18:00", declined=True)
    site.instruct(unit, "2026-03-19 18:00")
    site.instruct(unit, "2026-03-20 10:00", kind=Kind.TEST)
    settle()
    site.read(battery, {site.START: [-100] * 4})
    settle("2026-04-06 03:00")
    [row] = exported(client_as(Role.PROVIDER_VIEWER), unit=unit.pk)
    expected = {
        "Month": "2026-03",
        "Hours due": "15.00",
        "Hours available": "14.00",
        "Available (%)": "93.3",
        "Instructions": "4",
        "Pending instructions": "1",
        "Time to answer (min)": "3.0",
        "Started on time (%)": "50.0",
        "Delay in starting (min)": "15.0",
        "Energy instructed (kWh)": "200.000",
        "Energy delivered (kWh)": "157.500",
        "Energy paid for (kWh)": "150.000",
        "Delivered (%)": "78.8",
        "Availability (€)": "17.50",
        "Utilisation (€)": "45.00",
        "Total (€)": "62.50",
    }
    assert {name: row[name] for name in expected} == expected


def test_failures_count_in_their_lisbon_month_unless_cleared(provider):
    unit, start = site.unit(provider), at("2026-04-01 00:15")
    span = {"start": start, "end": start + timedelta(hours=1), "opened_at": start}
    for key, state in enumerate(Failure.State):
        Failure.objects.create(contract=unit, cause="short", key=key, state=state, **span)
    [row] = queries.unit_months(queries.in_force(), Days(date(2026, 3, 1), date(2026, 4, 30)))
    assert (row.month, row.tally.short, row.tally.failures) == (date(2026, 4, 1), 2, 2)
    assert all(hasattr(row.tally, cause) for cause in Failure.Cause)


def test_a_dynamic_unit_owes_no_hours_without_a_notice(provider, client_as):
    site.unit(provider, product=Product.DYNAMIC)
    settle()
    [row] = exported(client_as(Role.AUDITOR))
    assert (row["Hours due"], row["Available (%)"]) == ("0.00", "")


def test_every_grouping_totals_what_the_earnings_and_the_statements_do(provider, client_as):
    # A day earns 0.3 cents. Each unit's two days of a month round to 1 cent: 6 in all, not 4.
    days = Days(date(2026, 3, 30), date(2026, 4, 2))
    for _ in range(3):
        statements.batteries(provider, days=days, availability_price=Decimal("0.01"))
    statements.called(statements.batteries(provider))
    issued = statements.close() + statements.close(statements.APRIL)
    client = client_as(Role.AUDITOR)
    assert sum(line.cents for one in issued for line in one.lines.all()) == 3606
    assert client.get(url("earnings")).context["all_months"].cents == 3606
    for by in ("month", "unit", "provider", "zone", "unit-month"):
        assert sum(Decimal(r["Total (€)"]) for r in exported(client, by=by)) == Decimal("36.06")
        assert text_of(client.get(url("report"), {"by": by})).count("€36.06") >= 2
    assert [row["Total (€)"] for row in exported(client, since="2026-04")] == ["0.03"]


def test_a_provider_gets_only_its_own_units_whatever_it_asks_for(provider, client_as):
    zone, rival = a_zone(), Provider.objects.create(name="Rival")
    in_zone(zone, provider)
    theirs = in_zone(zone, rival, [-80] * 4)
    settle()
    member, staff = client_as(Role.PROVIDER_VIEWER), client_as(Role.AUDITOR)
    for query in ({}, {"provider": rival.pk}, {"zone": zone.pk}):
        assert [row["Total (€)"] for row in exported(member, **query)] == ["48.75"]
    refused = text_of(member.get(url("report"), {"unit": theirs.pk, "export": "csv"}))
    assert "Select a valid choice" in refused
    assert "€" not in refused
    assert exported(staff, zone=zone.pk)[0]["Total (€)"] == "91.50"
    assert exported(staff, provider=rival.pk)[0]["Total (€)"] == "42.75"


@pytest.mark.parametrize(
    ("query", "cause"),
    [
        ({"since": "2026-04", "until": "2026-03"}, "cannot come before"),
        ({"since": "0000-13"}, "Select a valid choice"),
        ({"unit": "9" * 30}, "Select a valid choice"),
    ],
)
def test_a_bad_choice_is_named_and_shows_no_figures(provider, client_as, query, cause):
    site.unit(provider, days=Days(date(2026, 3, 30), date(2026, 4, 2)))
    settle()
    text = text_of(client_as(Role.AUDITOR).get(url("report"), query))
    assert cause in text
    assert "€" not in text


def test_a_workbook_keeps_names_as_text_and_amounts_as_numbers(client_as):
    site.battery_call(Provider.objects.create(name="=1+1"))
    settle()
    response = client_as(Role.AUDITOR).get(url("report"), {"by": "provider", "export": "xlsx"})
    book = CalamineWorkbook.from_filelike(io.BytesIO(response.content))
    _, row = book.get_sheet_by_index(0).to_python()
    assert (row[0], row[-1]) == ("=1+1", 48.75)


def test_more_units_take_no_more_queries(provider, client_as):
    client, counts = client_as(Role.AUDITOR), []
    for more in (1, 4):
        for _ in range(more):
            in_zone(a_zone(), provider)
            an_award(provider)
        settle()
        client.get(url("report"))
        with CaptureQueriesContext(connection) as made:
            for page in ("report", "spend", "zone-totals"):
                assert client.get(url(page), {"by": "unit-month"}).status_code == 200
        counts.append(len(made))
    assert counts[0] == counts[1]


def test_staff_see_spend_beside_the_estimate_of_standing_awards(provider, client_as):
    # 0.4 MW × (10 × 500 + 0.25 × 40 × 200) €/MW a year, for two years.
    award = an_award(provider, lot=a_lot(last_day=date(2028, 3, 31)))
    Award.objects.filter(pk=award.pk).update(contract=site.battery_call(provider).contract)
    site.unit(provider)
    settle()
    with time_machine.travel(at("2026-06-13 12:00")):
        tendered, outside = exported(client_as(Role.AUDITOR), "spend")
    assert list(tendered.values())[2:] == [
        *("400.000", "5600.00", "18.75", "30.00", "48.75", "0.9", "10.0")
    ]
    assert (outside["Tender"], outside["Spent (€)"]) == ("Agreed outside a tender", "18.75")
    Award.objects.update(ended_at=at("2026-04-01 12:00"))
    ended, _ = exported(client_as(Role.AUDITOR), "spend")
    assert (ended["Estimate (€)"], ended["Spent (€)"]) == ("0.00", "48.75")


def test_the_public_gets_shared_zones_of_ended_months_in_every_format(db, client):
    shared, lone = a_zone(name="Shared"), a_zone(name="Lone")
    firms = [Provider.objects.create(name=f"Firm {n}") for n in range(3)]
    units = [in_zone(shared, firm) for firm in firms] + [in_zone(lone, firms[0], [-80] * 4)]
    settle()
    with time_machine.travel(at("2026-03-31 23:50")):
        assert client.get("/api/v1/public/totals/").json()["results"] == []
    with time_machine.travel(at("2026-04-01 00:10")):
        hidden, shown = client.get("/api/v1/public/totals/").json()["results"]
        file = client.get("/api/v1/public/totals/csv/").content.decode("utf-8-sig")
        page = text_of(client.get(url("zone-totals"), headers={"Accept-Language": "en"}))
    assert list(hidden.values()) == ["2026-03", lone.pk, "Lone", 1, "100.000", *[None] * 5]
    assert list(shown.values())[3:] == [3, "300.000", "56.25", "12.50", "90.00", "300.00", "146.25"]
    assert file.splitlines()[1:] == [
        f"2026-03,{lone.pk},Lone,1,100.000,,,,,",
        f"2026-03,{shared.pk},Shared,3,300.000,56.25,12.50,90.00,300.00,146.25",
    ]
    assert "Lone 1 100 — — — — — Mar 2026 Shared 3 300 €56.25 12.50 €90.00 300.00 €146.25" in page
    assert not any(name in page for name in ["Firm", *(unit.code for unit in units)])
    assert client.get("/api/v1/public/totals/", {"year": 1}).status_code == 400


def test_contract_provider_and_zone_pages_link_to_their_report(provider, client_as):
    zone = a_zone()
    unit, client = in_zone(zone, provider), client_as(Role.AUDITOR)
    pages = {"unit": "/tenders/contracts", "provider": "/providers", "zone": "/zones"}
    for (name, page), one in zip(pages.items(), (unit, provider, zone), strict=True):
        assert f'{url("report")}?{name}={one.pk}"' in client.get(f"{page}/{one.pk}/").text


def test_tables_sort_by_figures_that_some_rows_lack(provider, client_as):
    an_award(provider)
    idle, called = site.unit(provider), in_zone(a_zone(), provider)
    settle()
    client = client_as(Role.AUDITOR)
    rows = exported(client, by="unit", sort="-cents")
    assert [row["Unit"] for row in rows] == [called.code, idle.code]
    assert len(exported(client, by="unit", sort="delivered")) == 2
    assert len(exported(client, "spend", sort="spent_percent")) == 2
    assert len(exported(client, "spend", sort="tender")) == 2
