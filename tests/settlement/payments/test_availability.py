"""The unit earns 1 € for each available hour: 0.1 MW at 10 €/MW/h."""

from datetime import date
from decimal import Decimal

import pytest

from flex.calendar.rules import Period
from tenders.contracts.rules import DayType, Product, Service, Window
from tenders.dispatch.rules import Kind, Notice
from tests.baseline.scene import BATTERY, CHP, START, Scene, days, moment, period
from tests.settlement.payments.examples import EVENINGS, call, totals, valued

EVE = "2026-03-15 12:00"


@pytest.fixture
def scene():
    return Scene()


def test_every_window_of_the_month_is_paid_whether_used_or_not(scene):
    april = totals(scene, first="2026-04-01", last="2026-04-30")
    # 22 weekdays less Good Friday, three hours each.
    assert (april.availability_hours, april.availability_cents) == (63, 6300)


@pytest.mark.parametrize(("first", "last"), [("03-30", "03-31"), ("03-31", "04-01")])
def test_the_payment_is_rounded_once_for_each_month(scene, first, last):
    # A day is worth 1.5 cents: 3 in one month, or 2 in each of two.
    price = Decimal("0.05")
    result = totals(scene, first=f"2026-{first}", last=f"2026-{last}", availability_price=price)
    assert result.availability_cents == (4 if last == "04-01" else 3)


def test_a_quarter_hour_after_midnight_belongs_to_its_own_month(scene):
    nights = Window(frozenset({3}), DayType.ALL, 22 * 60, 90)
    service = Service(days("2026-01-01", "2026-03-31"), (nights,))
    assert totals(scene, service=service, first="2026-04-01", last="2026-04-30").cents == 150


def test_a_quarter_hour_that_an_unavailability_touches_is_lost(scene):
    outage = Period.covering(moment("2026-03-16 18:14"), moment("2026-03-16 18:16"))
    assert totals(scene, unavailable=(outage, outage)).availability_cents == 250


@pytest.mark.parametrize(
    ("answer", "hours"),
    [
        ({}, 3),
        ({"acknowledged_at": moment("2026-03-16 20:00")}, 3),
        ({"acknowledged_at": None}, 2),
        ({"declined": True}, 2),
        ({"declined": True, "kind": Kind.TEST}, 3),
        ({"acknowledged_at": None, "kind": Kind.TEST}, 3),
    ],
)
def test_only_a_service_that_was_declined_or_never_answered_costs_its_hours(scene, answer, hours):
    assert totals(scene, call(4, **answer)).availability_hours == hours


@pytest.mark.parametrize(("issued", "hours"), [("03-30 23:59:59", 1), ("03-31 00:00:00", 0)])
def test_dynamic_is_paid_only_where_notified_seven_lisbon_days_ahead(scene, issued, hours):
    notice = Notice(moment(f"2026-{issued}"), period("2026-04-06 17:00", 8))
    day = {"first": "2026-04-06", "last": "2026-04-06"}
    result = totals(scene, product=Product.DYNAMIC, notices=(notice,), **day)
    assert result.availability_hours == hours


def test_one_notice_can_be_late_for_one_day_and_in_time_for_the_next(scene):
    notices = (Notice(moment("2026-03-10 09:00"), period(START, 3 * 96)),)
    result = totals(
        scene,
        product=Product.DYNAMIC,
        notices=notices,
        last="2026-03-18",
        amendments=[("availability_notice_days", "2026-03-18", 9)],
    )
    assert [day.paid_quarters for day in result.days] == [0, 12, 0]


def test_a_quarter_hour_must_lie_wholly_within_one_notice(scene):
    start, middle, end = (moment(f"2026-03-16 {clock}") for clock in ("18:00", "18:20", "19:00"))
    halves = Period.within(start, middle), Period.within(middle, end)
    notices = tuple(Notice(moment("2026-03-01"), half) for half in halves)
    assert totals(scene, product=Product.DYNAMIC, notices=notices).availability_cents == 75


def misdeclare(scene):
    scene.programme("reference", EVE, [100], start="2026-03-16 03:00")
    scene.programme("provider", EVE, [101], start="2026-03-16 03:00")


def test_a_discrepancy_forfeits_both_payments_for_its_own_day_even_if_its_asset_is_excluded(scene):
    misdeclare(scene)
    scene.read(BATTERY, "2026-03-16 23:45", [-100_000] * 2)
    night = call(2, "2026-03-16 23:45", excluded_cpes=frozenset({"chp"}))
    result = totals(scene, night, sites=(BATTERY, CHP), last="2026-03-17")
    assert (result.forfeited_days, result.availability_hours) == ([date(2026, 3, 16)], 3)
    assert valued(result.instructions[0]) == [0, 25_000]
    assert result.instructions[0].flags == ("programme_discrepancy",)


def test_a_discrepancy_spares_other_units(scene):
    misdeclare(scene)
    assert totals(scene).availability_hours == 3


def test_a_day_is_listed_as_forfeited_outside_the_contracts_dates(scene):
    misdeclare(scene)
    later = Service(days("2026-06-01", "2026-06-30"), (EVENINGS,))
    assert totals(scene, sites=(CHP,), service=later).forfeited_days == [date(2026, 3, 16)]


@pytest.mark.parametrize(
    ("instruction", "forfeited"),
    [({}, True), ({"declined": True}, True), ({"kind": Kind.TEST}, False)],
)
def test_a_stale_programme_counts_in_any_service_but_not_in_a_test(scene, instruction, forfeited):
    scene.programme("reference", EVE, [100])
    scene.programme("provider", EVE, [100])
    scene.programme("reference", "2026-03-16 12:00", [150])
    assert totals(scene, call(**instruction), sites=(CHP,)).days[0].forfeited is forfeited
