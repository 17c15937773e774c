from datetime import date
from decimal import Decimal as D
from fractions import Fraction

import pytest

from flex.assets.rules import Direction
from flex.calendar.rules import Days
from flex.parameters.rules import ReserveParameters
from settlement.reserves.rules import brr, deadlines, energy, restrictions, secondary
from tenders.reserves.rules.restrictions import Pair
from tenders.reserves.rules.starts import Terms

VALUES = ReserveParameters()
MWH = 1_000_000
BAND = brr.Band(tenths=100, price_cents=1200)
TERMS = Terms(1_200_000, 9000, synchronise_minutes=180, to_minimum_minutes=60)


def test_energy_is_rounded_to_kwh_in_hours_and_to_wh_in_quarter_hours():
    assert [energy.settled_wh(D("-2500.5"), minutes=m) for m in (60, 15)] == [-3000, -2501]
    assert energy.loss_adjusted_wh(10_000, loss_factor=D("0.05"), minutes=60) == 11_000
    assert (energy.spread(10, 4), energy.spread(-10, 4)) == ([3, 3, 2, 2], [-3, -3, -2, -2])


def test_band_is_paid_while_the_programme_reaches_a_fifth_of_it():
    hours = [brr.hourly_payment(BAND, programme_wh=wh, values=VALUES) for wh in (None, 2 * MWH)]
    assert [700 * cents for cents in hours] == [8_400_000] * 2
    assert brr.hourly_payment(BAND, programme_wh=2 * MWH - 1000, values=VALUES) == 0
    assert brr.relay_penalty(monthly_payment_cents=8_400_000, values=VALUES) == 33_600_000


@pytest.mark.parametrize(("availability", "cents"), [("0.95", 170_000), ("0.967", 0), ("1", 0)])
def test_communications_below_96_7_percent_are_charged(availability, cents):
    given = {"availability": D(availability), "declared_tenths": 100, "values": VALUES}
    assert brr.communications_penalty(**given) == cents


@pytest.mark.parametrize(("programme", "cents"), [(8 * MWH, 3600), (None, 6000), (4 * MWH, 0)])
def test_band_that_is_not_offered_is_charged_at_the_auction_price(programme, cents):
    assert brr.band_not_offered_penalty(BAND, programme_wh=programme, offered_tenths=50) == cents


@pytest.mark.parametrize(
    ("phf", "consumed", "price", "cents"),
    [
        (20, "23", 3000, 9000),
        (20, "22", 3000, 0),
        (100, "102.6", 3000, 7800),
        (20, "10", 3000, 0),
        (20, "23", -3000, 0),
    ],
)
def test_a_missed_programme_is_charged_whole_once_past_its_tolerance(phf, consumed, price, cents):
    given = {"consumed_wh": int(D(consumed) * MWH), "phf_wh": phf * MWH, "values": VALUES}
    assert brr.programme_missed_penalty(down_price_cents=price, **given) == cents


@pytest.mark.parametrize(
    ("consumed", "price", "owed", "energy"),
    [("11", 8000, 12_000, 8000), ("10.2", 8000, 0, 0), ("11", -1, 0, 0)],
)
def test_a_missed_dispatch_costs_one_and_a_half_times_its_energy(consumed, price, owed, energy):
    given = {"phf_wh": 20 * MWH, "phof_wh": 10 * MWH, "up_price_cents": price, "values": VALUES}
    missed = brr.dispatch_missed_penalty(consumed_wh=int(D(consumed) * MWH), **given)
    assert missed == brr.MissedDispatch(owed, energy)


@pytest.mark.parametrize(("metered", "expected"), [(125, 21), (108, 8), (90, -1)])
def test_secondary_energy_follows_the_meter_within_a_tenth_of_the_signal(metered, expected):
    given = {"phof_wh": 100 * MWH, "signal_wh": 110 * MWH, "values": VALUES}
    assert secondary.secondary_wh(metered_wh=metered * MWH, **given) == expected * MWH


def test_missing_secondary_band_costs_one_and_a_half_times_its_price():
    def missing(*limits, ignored=False):
        unit = secondary.Capability(*map(D, limits), ignored)
        return secondary.missing_mw(up_tenths=200, down_tenths=100, unit=unit)

    assert [missing(200, 185, 190), missing(180, 172, 190), missing(300, 0, 190)] == [15, 22, 0]
    assert missing(300, 0, 190, ignored=True) == 30
    given = {"share_in_breach": D("0.5"), "price_cents": 4000, "values": VALUES}
    assert secondary.band_penalty(missing=Fraction(15), **given) == 45_000


def test_restriction_energy_is_paid_as_bid_and_after_the_phf_at_the_better_price():
    def value(tenths, price, direction, marginal=None):
        given = {"direction": direction, "minutes": 15, "marginal_cents": marginal}
        return restrictions.pair_cents(Pair("U", tenths, price), **given)

    assert value(500, 4000, Direction.UP) + value(100, 5500, Direction.UP) == 63_750
    assert value(200, 7000, Direction.UP, 8500) == 42_500
    assert value(200, 3000, Direction.DOWN, 2500) == -12_500


def test_a_thermal_start_earns_its_fixed_term_once_and_its_variable_term():
    def shares(synchronised=True, gap=()):
        given = {"synchronised": synchronised, "gap_programme_wh": gap}
        return restrictions.fixed_shares(TERMS, periods=8, **given)

    assert shares() == shares(gap=[5, 0]) == [150_000] * 8
    assert shares(synchronised=False) == shares(gap=[5, 1]) == [0] * 8
    assert sum(shares()) + restrictions.variable_cents(wh=400 * MWH, terms=TERMS) == 4_800_000


def test_a_cancelled_start_earns_its_cost_so_far():
    def shares(minutes):
        return restrictions.cancelled_shares(TERMS, periods=3, elapsed_minutes=minutes)

    assert (shares(60), sum(shares(200))) == ([133_334, 133_333, 133_333], 1_200_000)


def test_the_deadlines_of_may_2025():
    issued = deadlines.issue_by(Days.month_of(date(2025, 5, 1)), VALUES)
    assert issued == date(2025, 6, 6)
    assert deadlines.contest_by(issued, VALUES) == date(2025, 6, 16)
    assert deadlines.correct_by(issued, VALUES) == date(2026, 4, 6)
    assert deadlines.correct_by(date(2025, 4, 30), VALUES) == date(2026, 2, 28)
