"""From stored restriction offers and orders to amounts that were worked by hand."""

from collections import Counter
from dataclasses import replace
from datetime import timedelta

import pytest

from flex.access.roles import SYSTEM
from flex.calendar.rules import ONE_DAY, Days
from settlement.reserves.earnings.explanation import Explanation
from settlement.reserves.results.queries import current_on
from tenders.reserves.restrictions.needs.operations import withdraw
from tenders.reserves.restrictions.thermal.orders import cancel_run, record_synchronisation
from tests.factories import restrictions as make
from tests.factories.day_ahead import stored_prices
from tests.factories.market_days import DAY, a_day, call, offer_reserve
from tests.factories.reserve_results import (
    NOW,
    a_running_unit,
    all_is_usual,
    amounts,
    hourly,
    ledger_of,
    report,
    result_of,
    settle,
)
from tests.settlement.reserves.test_whole_days import recomputed

pytestmark = pytest.mark.django_db
RUN = dict.fromkeys(range(9, 17), 50)
"""50 MW for eight hours, which make 400 MWh."""


@pytest.fixture(autouse=True)
def a_consumer(provider):
    stored_prices()
    all_is_usual()
    a_running_unit(provider, "LOAD", -1000)


def settled():
    """Settle, and check that every period sums to zero and that every working is right."""
    assert settle().failed == []
    sums = Counter({one.period: one.rounding_cents for one in ledger_of().balances})
    assert (ledger_of().pending, ledger_of().rounding_cents) == (0, 0)
    for item in (item for result in current_on(Days(DAY, DAY)) for item in result.items):
        sums[item.period] += item.cents
        explanation = Explanation(item, barred_cpes=())
        assert explanation.formula
        assert explanation.inputs
        assert not explanation.working or recomputed(item) == item.cents
    assert not any(sums.values())


def plant(provider, day, metered, **more):
    unit = make.a_plant(provider, day, "GEN", **more)
    hourly("metered_energy", unit, 100, metered)
    return unit


def thermal(provider, day, metered=RUN, *, offers=True):
    unit = make.a_thermal_unit(provider, day, "GAS")
    hourly("metered_energy", unit, 0, metered)
    if offers:
        make.offer_start(day, unit)
    return unit


def synchronise(order, synchronised=True):
    record_synchronisation(order=order, synchronised=synchronised, now=NOW, by=SYSTEM)


def test_trimmed_pairs_earn_their_own_prices_and_consumption_bears_them_whole(provider):
    day = a_day(minutes=15)
    unit = plant(provider, day, {}, max_tenths=1600)
    report("metered_energy", unit, 40, 1, minutes=15)
    make.offer_pairs(day, unit, (1, "up", 50, 40), (1, "up", 30, 55))
    make.solve(day, "up", 80, unit)
    settled()
    assert result_of("GEN").totals == {"restriction_pdbf": 63_750}
    assert result_of("LOAD").totals == {"share_pdbf": -63_750}


@pytest.mark.parametrize(("stage", "kind"), [("PDBF", "PDVD"), ("PDBF", "PHF"), ("PDVD", "PHF")])
def test_energy_that_a_later_programme_holds_is_not_counted_twice(provider, stage, kind):
    day = a_day()
    unit = plant(provider, day, {1: 110})
    make.offer_pairs(day, unit, (1, "up", 10, 85))
    make.programme(day, unit, 100, kind)
    make.solve(day, "up", 10, unit, stage=stage)
    settled()
    assert result_of("GEN").totals == {f"restriction_{stage.lower()}": 85_000}
    make.programme(day, unit, [110] + [100] * 23, kind, now=make.at(day, -1))
    settled()
    assert result_of("GEN").totals == {f"restriction_{stage.lower()}": 85_000}


def test_a_later_restriction_costs_consumption_its_overcost_until_it_is_withdrawn(provider):
    day = a_day()
    unit = plant(provider, day, {1: 110})
    a_running_unit(provider, "SHORT", 100, {1: 90})
    make.offer_pairs(day, unit, (1, "up", 10, 85))
    restriction = make.solve(day, "up", 10, unit, stage="PHF")
    settled()
    assert (amounts("LOAD"), amounts("SHORT")) == ({"share_erc": -35_000}, {"imbalance": -50_000})
    withdraw(restriction=restriction, reason="A mistake", now=NOW, by=SYSTEM)
    settled()
    assert (amounts("GEN"), result_of("GEN").version) == ({"imbalance": 50_000}, 2)


@pytest.mark.parametrize(
    ("way", "price", "marginal", "cents"),
    [("up", 70, 85, 42_500), ("down", 30, 25, -12_500), ("up", 90, 85, 45_000)],
)
def test_after_the_phf_the_provider_gets_the_better_price(provider, way, price, marginal, cents):
    day, sign = a_day(), 1 if way == "up" else -1
    unit = plant(provider, day, {1: 100 + 5 * sign})
    offer_reserve(day, a_running_unit(provider, "RES", 100, {1: 100 + sign}), (1, way, 1, marginal))
    make.offer_pairs(day, unit, (1, way, 5, price))
    make.solve(day, way, 5, unit, stage="PHF")
    call(day, way, 1, minutes=60)
    settled()
    assert amounts("GEN") == {"restriction_phf": cents}


def test_a_default_pair_at_a_negative_price_makes_the_unit_pay(provider):
    day = a_day()
    stored_prices(cents=[-2000] * 24)
    make.solve(day, "up", 10, plant(provider, day, {1: 110}, obliged=True))
    settled()
    assert amounts("GEN") == {"restriction_pdbf": -23_000}
    assert amounts("LOAD") == {"share_pdbf": 23_000}
    assert result_of("GEN").items[0].formula == "restriction_default"


@pytest.mark.parametrize(("stage", "share"), [("PDBF", "share_pdbf"), ("PDVD", "share_erc")])
def test_a_start_earns_both_terms_once_it_has_synchronised(provider, stage, share):
    day = a_day()
    order = make.run(day, thermal(provider, day), stage=stage)
    settle()
    waiting = [item.pending for item in result_of("GAS").items if item.pending]
    assert waiting == ["synchronisation"] * 8
    synchronise(order)
    settled()
    assert result_of("GAS").totals == {"thermal_start": 4_800_000}
    assert [one.cents for one in result_of("GAS").items if "fixed" in one.part] == [150_000] * 8
    assert result_of("LOAD").totals == {share: -4_800_000}
    synchronise(order, False)
    settled()
    assert result_of("GAS").totals == {"thermal_start": 3_600_000}


def test_a_thermal_unit_without_an_offer_takes_the_days_mean_price(provider):
    day = a_day()
    stored_prices(cents=[4000] * 12 + [7000] * 12)
    unit = thermal(provider, day, offers=False)
    make.run(day, unit, mw=50)
    settle()
    assert result_of("GAS").totals == {"restriction_pdvd": 2_200_000}


def test_a_running_thermal_unit_without_pairs_takes_the_mean_price_too(provider):
    day = a_day()
    stored_prices(cents=[4000] * 12 + [7000] * 12)
    make.solve(day, "up", 10, plant(provider, day, {1: 110}, technology="coal"), stage="PDVD")
    settled()
    assert result_of("GEN").totals == {"restriction_pdvd": 55_000}


@pytest.mark.parametrize(("minutes", "cents"), [(60, 400_000), (200, 1_200_000), (-1, 0)])
def test_a_cancelled_start_earns_its_cost_so_far(provider, minutes, cents):
    day = a_day()
    order = make.run(day, thermal(provider, day, {}))
    # It must be at its minimum at hour 8, and takes 180 + 30 minutes.
    cancel_run(order=order, now=make.at(day, 4.5) + timedelta(minutes=minutes), by=SYSTEM)
    settled()
    assert sum(one.cents for one in current_on(Days(DAY, DAY)) if one.unit.code == "GAS") == cents


@pytest.mark.parametrize(("gap_mw", "fixed"), [(40, 0), (0, 500_000)])
def test_a_second_start_takes_the_later_terms_and_no_fixed_one_if_kept_running(
    provider, gap_mw, fixed
):
    day, levels = a_day(), [0] * 8 + [50] * 2 + [40, gap_mw] + [50] * 3 + [0] * 9
    unit = thermal(provider, day, dict(enumerate(levels, start=1)))
    synchronise(make.run(day, unit, 8, 10))
    synchronise(make.run(day, unit, 12, 15))
    make.programme(day, unit, levels, "PHF", now=make.at(day, 1))
    settled()
    assert result_of("GAS").totals == {"thermal_start": 1_200_000 + 900_000 + fixed + 1_500_000}


def test_an_advance_and_an_extension_earn_only_the_first_variable_term(provider):
    day = a_day()
    unit = thermal(provider, day, dict.fromkeys(range(9, 14), 50))
    make.programme(day, unit, [0] * 9 + [50] * 2 + [0] * 13)
    make.run(day, unit, 8, 9, kind="advance")
    make.run(day, unit, 11, 13, kind="extension")
    settled()
    assert result_of("GAS").totals == {"thermal_start": 150 * 9000}


def test_a_fixed_term_is_spread_past_the_days_end_with_spare_cents_first(provider):
    day, after = a_day(), DAY + ONE_DAY
    unit = thermal(provider, day, {23: 50, 24: 50})
    make.offer_start(day, unit, replace(make.FIRST, fixed_cents=1000))
    stored_prices(after)
    synchronise(make.run(day, unit, 22, 25))
    settled()
    items = [*result_of("GAS").items, *result_of("GAS", after).items]
    assert [one.cents for one in items if "fixed" in one.part] == [334, 333, 333]
    assert result_of("GAS", after).totals == {"thermal_start": 450_333}
