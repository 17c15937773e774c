"""From a programme to a payment, by API alone.

A plant declares 1,500 kW. Its Secure unit has 100 kW at 12.50 €/MW/h and 300 €/MWh, from 18:00 to
21:00 on 16 March 2026, and is asked for 100 kW from 18:00 to 19:00.
"""

from datetime import date

import pytest
import time_machine

from flex.calendar.rules import Days
from settlement.runs.jobs import daily_settlement
from tests.api.conftest import Caller
from tests.factories.programmes import CPE, plant
from tests.settlement.pages.site import at, unit

DAY = date(2026, 3, 16)
PROGRAMME = {
    "cpe": CPE,
    "start": "2026-03-16T00:00:00Z",
    "resolution_minutes": 60,
    "injection_kw": ["1500"] * 24,
}
READINGS = {
    "cpe": CPE,
    "start": "2026-03-16T18:00:00Z",
    "net_kw": ["-1600", "-1571.3", "-1550", "-1650"],
}


@pytest.fixture
def play(api_as, provider):
    """Play the day through, and return the provider's client, its unit's id and the result."""
    contract = unit(provider, [plant(provider)], Days(DAY, DAY))
    with time_machine.travel(at("2026-03-15 16:00"), tick=False) as clock:

        def later(time):
            clock.move_to(at(time).timestamp())
            return Caller(api_as(provider)), Caller(api_as(None))

        def through(reference_kw, readings=READINGS):
            ours, operator = later("2026-03-15 16:00")
            ours.post("programmes/", PROGRAMME, 201)
            reference = {"injection_kw": reference_kw, "published_at": "2026-03-15T13:00:00Z"}
            operator.post("programmes/", PROGRAMME | reference, 201)

            ours, operator = later("2026-03-16 17:00")
            call = {"start": "2026-03-16T18:00Z", "end": "2026-03-16T19:00Z", "power_kw": "100"}
            operator.post("instructions/", call | {"contract": contract.pk}, 201)
            (sent,) = ours.rows("instructions/", {"status": "sent"})
            assert ours.post(f"instructions/{sent['id']}/accept/")["status"] == "accepted"

            ours, operator = later("2026-03-17 03:00")
            operator.post("readings/", readings, 201)
            assert (
                ours.get(f"instructions/{sent['id']}/result/", status=404)["code"] == "not_settled"
            )
            daily_settlement()
            return ours, operator, ours.get(f"instructions/{sent['id']}/result/")

        yield through


def earnings(client, result):
    return client.get(f"contracts/{result['contract']}/earnings/", {"month": "2026-03"})


def test_the_payment_read_back_is_the_one_that_the_rules_give(play):
    ours, _, result = play(["1500"] * 24)
    # The target is 25 kWh a quarter-hour. 100 % and 71.3 % count as achieved, 50 % counts nothing,
    # and 150 % counts the target: 67.825 kWh, which at 300 €/MWh is 20.3475 €.
    rows = [(q["baseline_kw"], q["achieved_kwh"], q["valued_kwh"]) for q in result["quarter_hours"]]
    assert rows == [
        ("-1500.000", "25.000", "25.000"),
        ("-1500.000", "17.825", "17.825"),
        ("-1500.000", "12.500", "0.000"),
        ("-1500.000", "37.500", "25.000"),
    ]
    assert (result["status"], result["set_kwh"], result["eur"]) == ("settled", "67.825", "20.35")
    assert [part["method"] for part in result["baseline"]["parts"]] == ["programme"]
    # Availability is 0.1 MW × 12.50 €/MW/h × 3 h.
    expected = {"availability_eur": "3.75", "total_eur": "24.10", "forfeited_days": []}
    assert earnings(ours, result).items() >= expected.items()


def test_with_a_differing_reference_the_day_pays_nothing_and_says_why(play):
    ours, _, result = play(["1500"] * 9 + ["1400"] + ["1500"] * 14)
    assert (result["eur"], result["flags"]) == ("0.00", ["programme_discrepancy"])
    expected = {"total_eur": "0.00", "forfeited_days": ["2026-03-16"]}
    assert earnings(ours, result).items() >= expected.items()
    (day,) = ours.rows("results/days/", {"forfeited": "true"})
    assert (day["paid_quarters"], day["lost_quarters"]) == (0, {"forfeited": 12})
    assert [
        (one["start"], one["fault"], one["declared_kw"], one["reference_kw"])
        for one in day["discrepancies"]
    ] == [(f"2026-03-16T09:{m:02}:00Z", "untrue", "1500.000", "1400.000") for m in (0, 15, 30, 45)]
    (why,) = day["why_forfeited"]
    assert CPE in why
    assert "did not match the market’s version" in why


def test_a_pending_result_names_what_it_lacks_and_is_replaced_when_that_arrives(play):
    gap = READINGS | {"net_kw": ["-1600", None, "-1550", "-1650"]}
    ours, operator, result = play(["1500"] * 24, gap)
    assert (result["status"], result["eur"]) == ("pending", "0.00")
    assert result["pending"]["reason"] == "missing_readings"
    lacks = [(one["cpe"], one["quarters"]) for one in result["pending"]["lacks"]]
    assert lacks == [(CPE, ["2026-03-16T18:15:00Z"])]
    assert earnings(ours, result)["pending"] == 1
    operator.post("readings/", READINGS, 201)
    daily_settlement()
    assert [(one["version"], one["eur"]) for one in ours.rows("results/")] == [(2, "20.35")]
    assert [one["id"] for one in ours.rows("results/", {"current": "false"})] == [result["id"]]
