"""From stored offers, programmes and reports to amounts that were worked by hand."""

from datetime import UTC, date, datetime
from decimal import Decimal

import numpy as np
import pytest
from django.core.exceptions import PermissionDenied
from django.urls import reverse

from flex.access.roles import SYSTEM, Role
from flex.calendar.rules import ONE_DAY, Period, start_of
from flex.metering.operations import store_readings
from flex.metering.series import MISSING, Series
from flex.parameters.models import ParameterAmendment
from settlement.monitoring.queries import run_problem
from settlement.reserves.results import operations
from settlement.reserves.results.models import DayLedger, UnitDay
from settlement.reserves.results.queries import failed_days
from settlement.runs.jobs import daily_settlement
from settlement.runs.models import Run
from tenders.reserves.band.trials.models import BandDraw
from tenders.reserves.rules.periods import market_day
from tenders.reserves.secondary.models import ExceptionalBand
from tenders.reserves.units.models import ReserveUnit
from tests.factories.assets import registered
from tests.factories.day_ahead import stored_prices
from tests.factories.market_days import (
    DAY,
    a_day,
    a_reserve_unit,
    a_unit_programme,
    call,
    cleared,
    offer_band,
    offer_reserve,
)
from tests.factories.reserve_results import (
    NOW,
    a_held_band,
    a_running_unit,
    all_is_usual,
    amounts,
    an_entry,
    hourly,
    ledger_of,
    report,
    result_of,
    settle,
    store,
    the_imbalance_example,
)

pytestmark = pytest.mark.django_db


@pytest.fixture
def day(provider):
    """An hourly day at 50 €, with a consumer that keeps to its programme and bears the costs."""
    stored_prices()
    all_is_usual()
    a_running_unit(provider, "LOAD", -1000)
    return a_day()


def unit(code):
    return ReserveUnit.objects.get(code=code)


def test_the_imbalance_example_settles_to_the_cent(provider):
    the_imbalance_example(provider)
    settle()
    assert amounts("GEN") == {"tertiary_energy": 320_000}
    # Consumption bears the justified 100 €, as 130, 125 and 45 of 300 MWh.
    assert amounts("A") == {"imbalance": -210_000, "share_erc": -4333}
    assert amounts("B") == {"imbalance": 40_000}
    assert amounts("C") == {"imbalance": -158_333, "share_erc": -4167}
    assert amounts("D") == {"imbalance": 18_333, "share_erc": -1500}
    first = ledger_of().balances[0]
    assert (first.inputs["erd_cents"], first.inputs["weight_wh"]) == (-120_000, 60_000_000)
    assert (first.rounding_cents, ledger_of().pending, result_of("A").cents) == (0, 0, -214_333)


def test_undelivered_energy_is_charged_once(day, provider):
    offer_reserve(day, a_running_unit(provider, "GEN", 100, {1: 130}), (1, "up", 40, 80))
    call(day, "up", 40, minutes=60)
    a_running_unit(provider, "A", -100, {1: -130})
    settle()
    # ERD = -3,200 + 50 × 40, over W = 40 MWh: a deficit costs 50 + 30 € a MWh.
    assert amounts("GEN") == {"tertiary_energy": 320_000, "undelivered": -80_000}
    assert amounts("A") == {"imbalance": -240_000}


def test_a_recorded_phof_is_a_producers_programme(day, provider):
    a_unit_programme(a_running_unit(provider, "GEN", 100), [104] + [100] * 23, kind="PHOF")
    settle()
    assert result_of("GEN").items[0].inputs["deviation_wh"] == 4_000_000


def secondary_unit(provider, day, code="SEC", signal=100, metered=100, **more):
    one = a_running_unit(provider, code, 100, {1: metered}, **more)
    offer_band(day, one, (1, 20, 10, 40))
    report("control_signal", one, signal, 1)
    return one


def test_secondary_energy_takes_the_tertiary_curves_price_when_none_was_activated(day, provider):
    one = secondary_unit(provider, day, signal=110, metered=125)
    offer_reserve(day, one, (1, "up", 20, 60), (1, "up", 5, 70), (1, "up", 50, 90))
    cleared(day)
    settle()
    # 21 MWh reach the 70 € block. The 4 MWh beyond are the only imbalance, and bear all of ERD:
    # 4 × 50 + (-1,470 - 4 × 50).
    assert amounts("SEC") == {
        "secondary_band": 120_000,
        "secondary_energy": 147_000,
        "imbalance": -147_000,
    }
    assert amounts("LOAD") == {"share_eabrs": -120_000}


def test_secondary_energy_is_netted_within_a_balance_area(day, provider):
    secondary_unit(provider, day, "UP", 110, 110, balance_area="NORTH")
    secondary_unit(provider, day, "DOWN", 96, 96, balance_area="NORTH")
    other = a_running_unit(provider, "GEN", 100, {1: 105})
    offer_reserve(day, other, (1, "up", 10, 80), (1, "down", 10, 20))
    cleared(day)
    call(day, "up", 10, minutes=30)
    settle()
    assert amounts("UP")["secondary_energy"] == 80_000
    assert amounts("DOWN")["secondary_energy"] == -32_000


def test_missing_secondary_band_waits_for_the_capability_and_is_then_charged(day, provider):
    one = secondary_unit(provider, day)
    cleared(day)
    report("breach_share", one, "0.5", 1)
    settle()
    assert amounts("SEC") == {"secondary_band": 120_000, "secondary_penalty": "capability"}
    assert amounts("LOAD") == {"share_eabrs": "others", "share_erc": "others"}
    powers = {"max_power": 200, "min_power": 185, "base_power": 190}
    store(*(an_entry(kind, one, mw, 1) for kind, mw in powers.items()))
    settle()
    assert amounts("SEC")["secondary_penalty"] == -45_000
    assert amounts("LOAD") == {"share_eabrs": -75_000}


def test_exceptional_band_pays_its_redispatch_and_waits_for_the_overcost(day, provider):
    one = a_running_unit(provider, "GEN", 100, {1: 110})
    report("control_signal", one, 110, 1)
    ExceptionalBand.objects.create(
        market_day=day,
        unit=one,
        start=day.span.start,
        end=day.span.start + 4,
        up_tenths=200,
        down_tenths=100,
        marginal_cents=4000,
        cents=138_000,
        redispatch_wh=10_000_000,
        assigned_at=NOW,
    )
    a_running_unit(provider, "A", -100, {1: -110})
    settle()
    assert amounts("GEN") == {"exceptional_band": 138_000, "exceptional_energy": 57_500}
    assert ledger_of().balances[0].missing == (("", "overcost"),)
    report("exceptional_overcost", None, 0)
    settle()
    # The band and 10 × 7.50 € of overcost go to consumption: 1,455 € × 1,000 / 1,110.
    assert amounts("LOAD") == {"share_eabrs": -131_081}
    assert amounts("A")["imbalance"] == -50_000


def test_reported_amounts_and_generic_units_join_the_ledger(day, provider):
    one = a_running_unit(provider, "GEN", 100, {1: 110})
    report("test_energy", one, 10, 1)
    report("dispatch_penalty", one, 75, 2)
    generic = a_reserve_unit(provider, "GENERIC", activity="generic")
    hourly("open_day_ahead", generic, 0, {3: -4})
    hourly("open_intraday", generic, 0, {4: 4})
    settle()
    assert amounts("GEN") == {"test_energy": "amount"}
    report("test_amount", one, 850, 1)
    settle()
    assert amounts("GEN") == {"test_energy": 85_000}
    assert (amounts("GEN", 2), amounts("LOAD", 2)) == (
        {"dispatch_penalty": -7500},
        {"share_erc": 7500},
    )
    assert amounts("GENERIC", 3) == {"generic_surcharge": -30_000}
    assert amounts("GENERIC", 4)["generic_surcharge"] == -60_000


def test_band_is_paid_and_its_hourly_penalties_are_charged(day, provider):
    mill = a_running_unit(provider, "MILL", -20, {2: -23, 3: -11, 4: -8, 5: -1, 6: -22})
    a_unit_programme(mill, [-20, -20, -20, -8, -1, *[-20] * 19])
    a_held_band(mill)
    offer_reserve(day, mill, *((n, "up", 5 if n == 4 else 10, 80) for n in range(1, 25)))
    call(day, "up", 10, minute=120, minutes=60)
    settle()
    assert amounts("MILL") == {"band": 12_000, "share_erc": -235}
    assert amounts("MILL", 2)["programme_missed"] == -15_000  # 3 MWh at the day-ahead price.
    missed = amounts("MILL", 3)
    assert (missed["tertiary_energy"], missed["dispatch_missed"]) == (80_000, -12_000)
    assert not {"undelivered", "imbalance"} & missed.keys()
    assert ledger_of().balances[2].inputs["erd_cents"] == -72_000
    assert amounts("MILL", 4)["band_not_offered"] == -3600
    assert amounts("MILL", 5)["band"] == 0
    assert "programme_missed" not in amounts("MILL", 6)


def test_a_failed_test_is_a_missed_dispatch_and_a_suspended_day_is_unpaid(day, provider):
    mill = a_running_unit(provider, "MILL", -20, {1: -14})
    a_held_band(mill).suspensions.create(ground="failed_test", first_day=DAY)
    draw = BandDraw.objects.create(month=DAY.replace(day=1), units=[], weights=[], drawn_at=NOW)
    draw.tests.create(unit=mill, position=1, start=day.span.start, status="failed")
    settle()
    assert (amounts("MILL")["band"], amounts("MILL")["dispatch_missed"]) == (0, -30_000)


def test_hourly_band_is_spread_over_the_100_quarter_hours_of_the_long_day(provider):
    long_day = date(2025, 10, 26)
    a_held_band(
        a_reserve_unit(provider, "MILL", activity="consumption"), long_day, long_day, 41, 1250
    )
    settle()
    paid = [item.cents for item in result_of("MILL", long_day).items if item.heading == "band"]
    assert paid == [1282, 1281, 1281, 1281] * 25
    assert result_of("MILL", long_day).totals == {"band": 25 * 5125}  # No market took offers.


def test_the_relay_and_communications_are_judged_when_the_month_and_year_end(provider):
    first, second, last = date(2025, 12, 1), date(2025, 12, 2), date(2025, 12, 31)
    mill = a_reserve_unit(provider, "MILL", activity="consumption")
    a_held_band(mill, first, second)
    report("communications_uptime", mill, "0.9", day=first)
    report("relay_failed", None, 0, day=first)
    settle()
    assert amounts("MILL", 96, last) == {"relay_failed": "relay", "communications": "uptime"}
    report("communications_uptime", mill, 1, day=second)
    report("relay_failed", mill, 1, 7, day=second)
    settle()
    assert amounts("MILL", 96, last) == {
        "relay_failed": -4 * 48 * 12_000,
        "communications": -170_000,
    }


def test_a_units_meters_give_its_energy_with_losses_and_estimates(day, provider):
    site = a_reserve_unit(provider, "SITE", activity="consumption")
    asset = registered(provider)
    site.assets.add(asset)
    a_unit_programme(site, -2)
    report("loss_factor", site, "0.05")
    quarters = np.array(list(Period(day.span.start, day.span.start + 7)))
    net, reactive = np.full(7, 2_000_000, np.int32), np.full(7, MISSING, np.int32)
    series = Series(asset.cpe, quarters, net, reactive, quarters == quarters[1])
    store_readings(series=[series], source="a file", by=SYSTEM)
    settle()
    [item] = [one for one in result_of("SITE").items if one.key == "1-imbalance"]
    assert (item.inputs["deviation_wh"], item.estimated) == (100_000, True)
    assert amounts("SITE", 2)["imbalance"] == "readings"


@pytest.mark.parametrize(
    ("kind", "code", "reason"),
    [
        ("metered_energy", "A", "readings"),
        ("loss_factor", None, "loss_factor"),
        ("justified_fraction", None, "justified"),
    ],
)
def test_a_missing_value_leaves_the_period_pending_and_never_zero(provider, kind, code, reason):
    the_imbalance_example(provider)
    report(kind, code and unit(code), None, 1)
    settle()
    assert amounts("A") == {"imbalance": reason, "share_erc": reason}
    assert (amounts("B"), amounts("GEN")) == ({"imbalance": "others"}, {"tertiary_energy": 320_000})
    assert (ledger_of().pending, ledger_of().balances[0].rounding_cents) == (1, None)
    assert result_of("A").totals == {}


def test_a_missing_price_programme_or_consumer_is_named(provider):
    all_is_usual()
    offer_band(a_day(), one := a_reserve_unit(provider, "GEN"), (1, 20, 10, 40))
    cleared(a_day())
    reasons = []
    for supply in (
        lambda: a_unit_programme(one, 100),
        lambda: hourly("metered_energy", one, 100),
        lambda: report("control_signal", one, 100, 1),
        stored_prices,
        lambda: None,
    ):
        settle()
        reasons.append(ledger_of().balances[0].missing[0][1])
        supply()
    assert reasons == ["programme", "readings", "signal", "price", "consumption"]


def test_a_second_run_changes_nothing_and_a_change_makes_new_versions(provider):
    the_imbalance_example(provider)
    assert settle().changed == [DAY]
    assert settle().changed == settle(days=market_day(DAY).days).changed == []
    stored_prices(cents=(6000,) * 24)
    assert settle().changed == [DAY]
    versions = UnitDay.objects.filter(unit__code="B").order_by("version")
    # ERD = -3,200 + 2,400, so B gets 600 - 0.1666667 × 800 × 0.5.
    assert list(versions.values_list("cents", "is_current")) == [(40_000, False), (53_333, True)]
    assert (result_of("GEN").version, ledger_of().version) == (1, 2)


def test_a_changed_parameter_is_applied_from_its_day(day, provider):
    a_held_band(a_running_unit(provider, "MILL", -11))
    settle()
    ParameterAmendment.objects.create(
        name="brr_programme_factor", applies_from=DAY, value=Decimal("1.2")
    )
    settle()
    assert (result_of("MILL").version, result_of("MILL").totals["band"]) == (2, 0)


def test_only_a_day_that_has_ended_is_settled(day):
    end = start_of(day.span.end)
    assert operations.settle_reserves(now=end - ONE_DAY / 1440, by=SYSTEM).changed == []
    assert operations.settle_reserves(now=end, by=SYSTEM).changed == [DAY]


def test_a_closed_day_beyond_correction_is_read_again_only_for_a_new_report(day):
    late = datetime(2026, 8, 1, tzinfo=UTC)
    settle()
    a_unit_programme(unit("LOAD"), -999)
    assert operations.settle_reserves(now=late, by=SYSTEM).changed == []
    report("metered_energy", unit("LOAD"), -998, 1)
    assert operations.settle_reserves(now=late, by=SYSTEM).changed == [DAY]


def test_one_days_failure_stops_no_other_and_is_tried_again(day, provider, monkeypatch):
    a_running_unit(provider, "LOAD", -5, day=DAY + ONE_DAY)
    load = operations.load_day
    monkeypatch.setattr(operations, "load_day", lambda one: 1 / 0 if one == DAY else load(one))
    progress = settle()
    assert (progress.failed, progress.changed) == ([DAY], [DAY + ONE_DAY])
    assert failed_days().get().error.startswith("ZeroDivisionError")
    monkeypatch.undo()
    assert (settle().changed, failed_days().count()) == ([DAY], 0)


@pytest.mark.parametrize("is_on", [True, False])
def test_the_daily_job_settles_the_national_markets_if_they_are_on(day, settings, is_on):
    settings.FOLGA_NATIONAL_MARKETS = is_on
    daily_settlement()
    assert DayLedger.objects.exists() == is_on


def test_a_failed_day_fails_its_run_and_raises_the_alarm(day, client_as, monkeypatch):
    monkeypatch.setattr(operations, "load_day", lambda one: 1 / 0)
    daily_settlement()
    run = Run.objects.get()
    page = client_as(Role.SETTLER).get(reverse("settlement:run", args=[run.pk])).text
    assert f"Market day {DAY}: ZeroDivisionError" in page
    assert "The whole run" not in page
    assert run_problem(run.finished_at).code == "run_failed"


def test_only_a_settler_settles(user_with):
    with pytest.raises(PermissionDenied):
        operations.settle_reserves(now=NOW, by=user_with(Role.DISPATCHER))
