from datetime import date
from decimal import Decimal

import pytest

from flex.access.roles import SYSTEM, Role
from flex.assets.rules import Direction, Technology
from flex.calendar.rules import Days, quarter_at
from flex.parameters.operations import amend_parameter
from flex.programmes.operations import store_programme
from flex.programmes.rules import Source, Version
from tenders.dispatch.records import revise_instruction
from tenders.dispatch.rules import Kind
from tests.settlement.pages import site
from tests.settlement.pages.site import START, at, figure_of, read, settle, text_of, url


@pytest.fixture
def member(client_as):
    return client_as(Role.PROVIDER_VIEWER)


@pytest.fixture
def explain(member):
    def settled_page(instruction):
        settle()
        return text_of(member.get(url("instruction", instruction.pk)))

    return settled_page


def amend(name, value):
    amend_parameter(
        name=name, applies_from=date(2026, 1, 1), value=Decimal(value), reason="Test", by=SYSTEM
    )


def test_the_page_leads_from_the_days_to_the_euros(provider, explain):
    text = explain(site.factory_call(provider))
    in_order = [
        "This instruction earned €25.46. The unit was asked to consume 100 kW less.",
        "counts in 3 of 4 quarter-hours: 84.857 kWh in all, against the 100 kWh requested",
        "One reading was far from the other days",
        "Tue 3 Mar Dropped: highest Mon 2 Mar Dropped: lowest",
        "18:15 399.429 400.000 *480.000 396.000",
        "FA = 80 kW ÷ 8 = 10 kW",
        "18:15 409.429 270.000 34.857 25.000 139.4% 34.857 ✓ In the band",
        "18:30 410.000 260.000 37.500 25.000 150.0% 25.000 ↑ Above 140%",
        "18:45 410.000 355.000 13.750 25.000 55.0% 0.000 ✗ Below 60%",
        "€300.00/MWh Utilisation price (TU) × 0.084857 MWh Energy that counts (SET) = €25.46",
    ]
    places = [text.index(one) for one in in_order]
    assert places == sorted(places)


def test_the_page_reads_in_portuguese(provider, client_as):
    instruction = site.factory_call(provider)
    settle()
    client = client_as(Role.PROVIDER_VIEWER, language="pt-PT")
    text = text_of(client.get(url("instruction", instruction.pk)))
    assert "Esta instrução rendeu 25,46 €." in text
    assert "300,00 €/MWh Taxa de utilização (TU) × 0,084857 MWh" in text


def test_the_band_follows_the_parameters_of_the_result(provider, member):
    amend("lower_band_percent", 50)
    instruction = site.factory_call(provider)
    settle()
    amend("upper_band_percent", 120)
    band = figure_of(member.get(url("instruction", instruction.pk)))["data"][0]
    assert band["name"] == "50–140 % of the request"
    assert (band["y"][0], band["y"][-1]) == (410 - 50, 410 - 140)


def test_a_share_just_outside_the_band_never_reads_as_its_edge(provider, explain):
    text = explain(site.battery_call(provider, [-59.996, -60, -140, -140.004]))
    for row in ("59.9% 0.000", "60.0% 15.000", "140.0% 35.000", "140.1% 25.000"):
        assert row in text


def test_only_staff_learn_which_plants_were_the_neighbours(provider, member, client_as):
    amend("neighbours", 2)
    own = site.asset(provider, Technology.SOLAR, coordinates=(38.0, -8.0))
    plants = [site.asset(None, Technology.SOLAR, coordinates=(38 + n / 7, -8.0)) for n in (1, 2, 3)]
    read(own, {"2026-03-16 16:00": [-300] * 8 + [-200] * 4})
    for plant in plants[1:]:
        read(plant, {"2026-03-16 16:00": [-300] * 12})
    pk = site.instruct(site.unit(provider, [own], direction=Direction.DOWN)).pk
    settle()
    page = url("instruction", pk)
    text = text_of(member.get(page))
    assert "asked to inject 100 kW less" in text
    assert "the 2 nearest usable plants" in text
    assert "passed over because readings were missing: 1." in text
    assert "18:00 300.000 200.000 25.000" in text
    secrets = [plant.cpe for plant in plants] + ["15.885"]  # A seventh of a degree, in km.
    for address in (page, f"{page}?export=csv", url("baseline-part", pk, 1, 1)):
        assert not [one for one in secrets if one in member.get(address).text]
    staff_text = text_of(client_as(Role.AUDITOR).get(page))
    assert all(one in staff_text for one in secrets)


def test_a_forfeited_day_names_the_programme_and_the_discrepancy(provider, member, explain):
    plant = site.asset(provider, Technology.CHP, wholesale_programme=True)
    for source, sent, kw in ((Source.REFERENCE, "13:00", 200), (Source.PROVIDER, "14:00", 150)):
        version = Version(source, at(f"2026-03-15 {sent}"), quarter_at(at(START)), 60, (kw * 1000,))
        store_programme(asset=plant, version=version, by=SYSTEM)
    read(plant, {START: [-250] * 4})
    instruction = site.instruct(site.unit(provider, [plant]))
    text = explain(instruction)
    assert "earned €0.00" in text
    assert "a discrepancy in the market programme forfeited the day" in text
    assert "the provider’s version of 15 Mar 2026 14:00" in text
    month = text_of(member.get(url("unit-month", instruction.contract_id, "2026-03")))
    assert "version of 15 Mar 2026 13:00: 150 kW against 200 kW at 18:00" in month
    assert "Day forfeited: 3 h" in month


def test_a_test_is_judged_criterion_by_criterion_and_not_paid(provider, explain):
    text = explain(site.battery_call(provider, [-50, -100], kind=Kind.TEST))
    assert "The unit failed this test." in text
    assert "in the direction asked. ✗ Not met c) Holds" in text
    assert "delivered at least 60 %. ✓ Met" in text
    assert "data to tell. ? Unknown" in text
    assert "€7.50 Not paid: this is a test" in text


def test_withholding_and_exclusion_are_shown_with_their_reasons(provider, member, explain):
    working, dead = site.asset(provider), site.asset(provider)
    read(working, {START: [100] * 4})
    instruction = site.instruct(
        site.unit(provider, [working, dead]),
        excluded_cpes=[dead.cpe],
        exclusion_reason="Burnt meter",
        withholding_reason="<b>Charged</b> instead",
    )
    text = explain(instruction)
    assert "has withheld this instruction’s payment of €30.00" in text
    assert "Reason for withholding: <b>Charged</b> instead" in text
    assert f"excluded {dead.cpe}" in text
    assert "Reason: Burnt meter" in text
    assert "Moved the wrong way" in text
    assert "€30.00 Not paid: withheld" in text


def test_a_pending_result_says_what_is_lacking_and_stays_readable_once_replaced(
    provider, member, explain
):
    battery = site.asset(provider)
    read(battery, {START: [-100, -100]})
    instruction = site.instruct(site.unit(provider, [battery]))
    lack = f"{battery.cpe} 16 Mar 2026 18:30–19:00"
    assert lack in explain(instruction)
    read(battery, {START: [-100] * 4})
    text = explain(instruction)
    assert "earned €30.00" in text
    assert "the result’s 2 versions" in text
    earlier = text_of(member.get(url("instruction-result", instruction.pk, 1)))
    assert "It no longer counts." in earlier
    assert lack in earlier
    assert member.get(url("instruction-result", instruction.pk, 3)).status_code == 404


def test_an_earlier_version_keeps_the_reason_of_its_own_time(provider, member, explain):
    instruction = site.battery_call(provider, withholding_reason="Under review")
    settle()
    revise_instruction(instruction, cause="released", withholding_reason="", by=SYSTEM)
    assert "was changed after" in text_of(member.get(url("instruction", instruction.pk)))
    assert "Under review" not in explain(instruction)
    assert "Under review" in text_of(member.get(url("instruction-result", instruction.pk, 1)))


@pytest.mark.parametrize(
    ("changes", "answer"),
    [
        ({"declined": True}, "was declined, so it earns nothing"),
        ({"cancelled": True}, "was cancelled, so there is nothing to pay"),
        ({"start": "2099-01-05 18:00"}, "has not ended yet"),
    ],
)
def test_an_instruction_with_no_payment_says_why(provider, explain, changes, answer):
    assert answer in explain(site.instruct(site.unit(provider), **changes))


def test_an_instruction_that_no_run_has_reached_says_so(provider, member):
    page = member.get(url("instruction", site.battery_call(provider, start="2025-01-06 18:00").pk))
    assert "is waiting to be settled" in text_of(page)


def test_the_repeated_autumn_hour_is_shown_twice(provider, member, explain):
    day = Days(date(2025, 10, 26), date(2025, 10, 26))
    instruction = site.battery_call(provider, [-100] * 100, start="2025-10-26 00:00", days=day)
    text = explain(instruction)
    assert "earned €750.00" in text
    assert text.index("01:45 WEST") < text.index("01:00 WET")
    marks = figure_of(member.get(url("instruction", instruction.pk)))["data"][-1]
    assert len(set(marks["x"])) == 100


def test_a_unit_of_many_parts_links_to_each(provider, member, explain):
    meters = [site.asset(provider, Technology.LOAD) for _ in range(6)]
    days = [*Days(date(2026, 2, 27), date(2026, 3, 16))]
    for lacking, meter in zip((2, 3, 4, 5, 6, 9), meters, strict=True):
        read(meter, {f"{day} 16:00": [10] * 12 for day in days if day.day != lacking})
    instruction = site.instruct(site.unit(provider, meters))
    assert "the sum of 6 parts" in explain(instruction)
    part = text_of(member.get(url("baseline-part", instruction.pk, 1, 2)))
    assert meters[1].cpe in part
    assert "Skipped because readings are missing (1): 3 Mar 2026" in part
    assert member.get(url("baseline-part", instruction.pk, 1, 7)).status_code == 404


def test_the_export_keeps_the_meters_sign(provider, member):
    instruction = site.battery_call(provider, [-80])
    settle()
    lines = member.get(url("instruction", instruction.pk), {"export": "csv"}).text.splitlines()
    assert lines[1] == "2026-03-16 18:00:00+00:00,100.000,0.000,-80.000,25.000,20.000,20.000"
