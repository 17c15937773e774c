from collections import Counter
from datetime import UTC, date, datetime
from decimal import Decimal as D
from fractions import Fraction

import pytest

from flex.assets.rules import Direction
from flex.calendar.rules import Calendar, Days, start_of
from flex.parameters.rules import ReserveParameters
from tenders.reserves.rules import duty, eligibility, exceptional, lottery, needs, tertiary
from tenders.reserves.rules.eligibility import DECLARED, GenerationTest, Requirement
from tenders.reserves.rules.periods import market_day_of, period_number, periods_of

VALUES = ReserveParameters()
JUNE = Days.month_of(date(2025, 6, 1))


@pytest.mark.parametrize(
    ("day", "start", "hours"),
    [
        (date(2025, 3, 30), datetime(2025, 3, 29, 23, tzinfo=UTC), 23),
        (date(2025, 6, 2), datetime(2025, 6, 1, 22, tzinfo=UTC), 24),
        (date(2025, 10, 26), datetime(2025, 10, 25, 22, tzinfo=UTC), 25),
    ],
)
def test_a_market_day_starts_at_23_and_numbers_periods_by_elapsed_time(day, start, hours):
    hourly, quarters = periods_of(day, 60), periods_of(day, 15)
    assert (start_of(hourly[0].start), len(hourly), len(quarters)) == (start, hours, 4 * hours)
    assert {market_day_of(period.start) for period in quarters} == {day}
    last = quarters[-1].start
    assert (period_number(last, 60), period_number(last, 15)) == (hours, 4 * hours)


def test_the_needs_follow_their_formulas():
    assert round(needs.secondary_minimum(D(8531)), 2) == D("178.34")
    assert [needs.additional_band(D(mw), VALUES) for mw in (900, -900, 600)] == [180, 180, None]
    forecast = {"load_mw": D(6000), "wind_mw": D(2000)}
    assert needs.tertiary_reserve(largest_loss_mw=D(400), **forecast) == 720
    assert needs.tertiary_reserve(largest_loss_mw=D(200), **forecast) == 520
    losses = {"forecast_mw": D(6000), "expected_loss_mw": D(800), "upward_mw": D(720)}
    assert needs.additional_tertiary(traded_mw=D(5800), **losses) == 280
    assert needs.additional_tertiary(traded_mw=D(5900), **losses) == 80


def assess(mw, test=None, met=DECLARED):
    result = eligibility.assess(met=met, eligible_mw=Fraction(mw), test=test, values=VALUES)
    return result.max_mw, result.unmet


def test_eligible_power_is_the_years_mean_and_must_reach_4_mw():
    year = eligibility.measuring_year(2023)
    assert eligibility.eligible_power(loss_adjusted_mwh=D(52560), span=year) == 6
    assert assess(4) == (4, [])
    assert assess("3.9", met=DECLARED[1:])[1] == [Requirement.CONTRACT, Requirement.POWER]


def test_a_cogenerating_site_may_offer_what_it_shed_without_lowering_its_generation():
    consumed = [D("6.5"), D(7), D("6.8"), D("6.9")]
    generated = [D(2), D(3), D(2), D(2)]
    assert assess(6, GenerationTest(True, D(3), generated, D(12), consumed)) == (5, [])
    assert assess(6, GenerationTest(False, D(3), generated, D(12), consumed)) == (6, [])
    failed = GenerationTest(True, D("3.1"), generated, D("10.9"), consumed)
    assert assess(6, failed)[1] == [Requirement.POWER, Requirement.GENERATION_TEST]


def test_the_daily_duty_and_its_default_price():
    assert duty.default_price_cents(range(1000, 12001, 1000)) == 11500
    assert duty.default_price_cents([]) is None
    required = [duty.required_offer(band_mw=D(10), programme_mw=p) for p in (D(8), D(20), None)]
    assert required == [8, 10, 10]
    assert duty.valid_offer([(D(5), 11500), (D(3), 11501)], 11500) == 5


def test_a_peak_hour_weighs_ten_and_the_draw_follows_the_weights():
    weights = lottery.hour_weights(JUNE, Calendar(frozenset()), VALUES)
    assert Counter(weights.values()) == {10: 19 * 16, 1: 720 - 19 * 16}  # Two holidays.
    september = Days.month_of(date(2024, 9, 1))
    weights = lottery.hour_weights(september, Calendar(frozenset({date(2024, 9, 2)})), VALUES)
    assert sum(weights.values()) == 3600
    drawn = lottery.draw(seed="s", units=[str(n) for n in range(3600)], weights=weights)
    assert 3125 < sum(weights[one.quarter] == 10 for one in drawn) < 3275  # 3,200 ± 4 deviations.


def test_a_draw_is_replayed_from_its_seed_whatever_the_order_of_units():
    def draw(seed, units):
        return lottery.draw(seed=seed, units=units, weights={0: 1, 4: 10, 8: 10})

    assert draw("a", "UVWXYZ") == draw("a", "ZYXWVU") != draw("b", "UVWXYZ")
    assert sorted(one.unit for one in draw("a", "UVWXYZ")) == list("UVWXYZ")


@pytest.mark.parametrize(
    ("programme", "offered", "consumed", "passes"),
    [(20, 10, "10.2", True), (20, 10, "10.21", False), (20, 9, 10, False), (9, 10, 0, False)],
)
def test_an_availability_test(programme, offered, consumed, passes):
    given = {"programme_mw": D(programme), "offered_mw": D(offered), "consumed_mw": D(consumed)}
    assert lottery.passes_test(band_mw=D(10), values=VALUES, **given) is passes


def test_exceptional_band_and_its_redispatch():
    assert exceptional.exceptional_band_cents(tenths=300, marginal=4000, values=VALUES) == 138_000
    up, down = exceptional.redispatch_up_price, exceptional.redispatch_down_price
    given = {"day_ahead": 5000, "values": VALUES}
    assert [up(tertiary=price, **given) for price in (7000, 5200, None)] == [5750, 5200, 5750]
    assert [down(tertiary=price, **given) for price in (4500, 100, None)] == [4500, 4250, 4250]


def test_a_reversal_undoes_the_latest_activation_first():
    assert tertiary.released([300, 200], 600) == ([300, 200], 100)
    assert tertiary.released([300, 200], 250) == ([50, 200], 0)


def test_a_restriction_takes_the_dearest_blocks_and_withheld_headroom_is_automatic():
    def blocks(direction):
        return [tertiary.Block("U", direction, D(10), D(price)) for price in (70, 40, 55)]

    assert tertiary.set_aside(blocks(Direction.UP), 150) == [100, 0, 50]
    assert tertiary.set_aside(blocks(Direction.DOWN), 150) == [0, 100, 50]
    assert tertiary.withheld_tenths(headroom_tenths=425, offered=blocks(Direction.UP)) == 125
