from dataclasses import replace
from decimal import Decimal
from uuid import uuid4

import pytest

from flex.access.roles import SYSTEM, Role
from flex.errors import Refusal
from flex.notifications.models import Email
from tenders.reserves.restrictions.models import NetworkLimit
from tenders.reserves.restrictions.needs.operations import confirm_solution, withdraw
from tenders.reserves.restrictions.needs.solving import propose
from tenders.reserves.restrictions.pairs.curves import Curves
from tenders.reserves.restrictions.thermal.offers import open_window
from tenders.reserves.restrictions.thermal.orders import cancel_run, record_synchronisation
from tenders.reserves.tertiary.models import SetAside, TertiaryAward
from tests.factories import restrictions as make
from tests.factories.day_ahead import stored_prices
from tests.factories.market_days import (
    a_day,
    a_reserve_unit,
    call,
    cleared,
    offer_band,
    offer_reserve,
)

pytestmark = pytest.mark.django_db


@pytest.fixture
def day():
    return a_day()


def usable(day, unit, way, stage="PDBF"):
    steps = Curves(day, [unit], stage).of(unit, day.periods[0], way)
    return [(step.tenths, step.price, step.origin) for step in steps]


def taken(restriction):
    return [(a.unit.code, a.tenths, a.price_cents) for a in restriction.awards.order_by("pk")]


def called(activation):
    awards = TertiaryAward.objects.filter(clearing__activation=activation).order_by("pk")
    return [(award.unit.code, award.tenths) for award in awards]


def test_a_network_limit_trims_an_offer_until_it_is_lifted(day, provider):
    unit = make.a_plant(provider, day, mw=10, on_distribution=True)
    make.offer_pairs(day, unit, (1, "up", 1, 40), (1, "up", 5, 55), (1, "up", "0.25", 1))
    make.limit(day, unit, ceiling_tenths=120)
    make.limit(day, unit, ceiling_tenths=120)
    assert [step[0] for step in usable(day, unit, "up")] == [10, 10, 0]
    assert make.limit(day, unit) == []
    assert [step[0] for step in usable(day, unit, "up")] == [10, 50, 0]
    assert NetworkLimit.objects.get().replaced_at


@pytest.mark.parametrize(
    ("connected", "terms", "cause"),
    [
        (False, {"ceiling_tenths": 1}, "not connected"),
        (True, {"floor_tenths": 2, "ceiling_tenths": 1}, "above the ceiling"),
        (True, {"ceiling_tenths": 1, "periods": range(24, 26)}, "no period 25"),
    ],
)
def test_a_bad_limit_is_refused(day, provider, connected, terms, cause):
    with pytest.raises(Refusal, match=cause):
        make.limit(day, make.a_plant(provider, day, on_distribution=connected), **terms)


@pytest.mark.parametrize(
    ("activity", "mw", "day_ahead", "up", "down"),
    [
        ("production", 100, 60, (2000, 51), (1000, 60)),
        ("consumption", -100, -20, (1000, -20), (2000, -17)),
    ],
)
def test_default_pairs_fill_an_obliged_units_gap(day, provider, activity, mw, day_ahead, up, down):
    unit = make.a_plant(provider, day, mw=mw, activity=activity, obliged=True)
    with pytest.raises(Refusal, match="Import that day's prices"):
        make.solve(day, "up", 1, unit)
    stored_prices(cents=[100 * day_ahead] * 24)
    assert usable(day, unit, "up") + usable(day, unit, "down") == [
        (*up, "default"),
        (*down, "default"),
    ]


def test_secondary_band_and_called_reserve_are_not_feasible(day, provider):
    unit = make.a_plant(provider, day, max_tenths=2000)
    make.offer_pairs(day, unit, (1, "up", 100, 40))
    offer_band(day, unit, (1, 20, 10, 25))
    offer_reserve(day, unit, (1, "up", 30, 60))
    cleared(day)
    call(day, "up", 10, minute=0)
    call(day, "up", 15, minute=30)
    assert usable(day, unit, "up", "PHF") == [(650, 40, "offered")]


def test_a_short_offer_stands_and_is_told_once_when_its_programme_is_known(
    day, provider, user_with
):
    user_with(Role.PROVIDER_OPERATOR, provider)

    def told():
        return sum("did not offer all" in str(email.subject) for email in Email.objects.all())

    unit = a_reserve_unit(provider, "SHORT")
    make.offer_pairs(day, unit, (1, "up", 20, 40))
    assert (usable(day, unit, "up"), told()) == ([(None, 40, "offered")], 0)
    make.programme(day, unit, 100)
    make.solve(day, "up", 5, unit)
    make.solve(day, "up", 5, unit)
    assert told() == 1
    whole = make.a_plant(provider, day, mw=0, max_tenths=100)
    offer = make.offer_pairs(day, whole, *((n, "up", 10, 40) for n in range(1, 25)))
    assert not offer.told_short
    assert make.offer_pairs(day, whole, (1, "up", 10, 40)).told_short


def test_the_cheapest_pairs_of_the_named_units_are_taken_once(day, provider):
    a, b, other = (make.a_plant(provider, day, code) for code in "ABC")
    make.offer_pairs(day, a, (1, "up", 10, 50), (1, "up", 10, 70))
    make.offer_pairs(day, b, (1, "up", 30, 50))
    make.offer_pairs(day, other, (1, "up", 99, 1))
    assert taken(make.solve(day, "up", 20, a, b)) == [("A", 50, 5000), ("B", 150, 5000)]
    second = make.solve(day, "up", 40, a, b, stage="PDVD")
    assert taken(second) == [("A", 50, 5000), ("A", 100, 7000), ("B", 150, 5000)]
    assert second.shortfall_tenths == 100
    assert {award.level_w for award in second.awards.filter(unit=a)} == {120_000_000}


def test_offers_close_at_the_deadline_and_needs_wait_for_it(day, provider):
    unit = make.a_plant(provider, day)
    with pytest.raises(Refusal, match="deadline for offers has passed"):
        make.offer_pairs(day, unit, (1, "up", 10, 50), now=day.tertiary_deadline)
    for now, cause in ((day.opened_at, "sealed"), (make.at(day, 1), "in the past")):
        with pytest.raises(Refusal, match=cause):
            propose(day, make.a_need("up", 5, unit), now)


def test_only_the_solution_that_was_shown_is_confirmed_and_only_once(day, provider):
    unit, now = make.a_plant(provider, day, on_distribution=True), day.tertiary_deadline
    make.offer_pairs(day, unit, (1, "up", 30, 50))
    need = make.a_need("up", 10, unit)
    asked = {"market_day": day, "need": need, "key": uuid4(), "now": now, "by": SYSTEM}
    shown = propose(day, need, now).digest
    make.limit(day, unit, ceiling_tenths=1050)
    with pytest.raises(Refusal, match="has changed"):
        confirm_solution(**asked, digest=shown)
    shown = propose(day, need, now).digest
    assert confirm_solution(**asked, digest=shown) == confirm_solution(**asked, digest=shown)
    assert taken(day.restrictions.get())[0][1] == 50


@pytest.mark.parametrize(("way", "back"), [("up", "down"), ("down", "up")])
def test_a_tag_keeps_later_restrictions_and_reserve_from_undoing_a_solution(
    day, provider, way, back
):
    unit, other = make.a_plant(provider, day, "TAGGED"), make.a_plant(provider, day, "FREE")
    make.offer_pairs(day, unit, (1, way, 10, 50), (1, back, 10, 50))
    offer_reserve(day, unit, (1, back, 10, 50))
    offer_reserve(day, other, (1, back, 10, 50))
    restriction = make.solve(day, way, 10, unit)
    with pytest.raises(Refusal, match="None of these units"):
        make.solve(day, back, 5, unit, stage="PHF")
    assert called(call(day, back, 10)) == [("FREE", 100)]
    withdraw(restriction=restriction, reason="Over", now=make.at(day, 0), by=SYSTEM)
    assert called(call(day, back, 10)) == [("TAGGED", 100)]


def test_tertiary_reserve_stays_within_a_network_limit(day, provider):
    unit = make.a_plant(provider, day, "LIMITED", on_distribution=True)
    offer_reserve(day, unit, (1, "up", 30, 60))
    make.limit(day, unit, ceiling_tenths=1120)
    assert called(call(day, "up", 10)) + called(call(day, "up", 10)) == [
        ("LIMITED", 100),
        ("LIMITED", 20),
    ]


def test_a_restriction_after_the_phf_sets_the_dearest_reserve_aside(day, provider):
    unit = make.a_plant(provider, day)
    offer_reserve(day, unit, (1, "up", 10, 60), (1, "up", 10, 90))
    make.offer_pairs(day, unit, (1, "up", 10, 70))
    restriction = make.solve(day, "up", 10, unit, stage="PHF")
    clearing = call(day, "up", 20).clearings.get()
    assert (clearing.awarded_tenths, clearing.price_cents) == (100, 6000)
    withdraw(restriction=restriction, reason="Over", now=make.at(day, 0), by=SYSTEM)
    assert not SetAside.objects.exists()


def test_start_times_fall_at_any_moment_and_grow_only_in_a_window(day, provider):
    unit, late = make.a_thermal_unit(provider, day), make.at(day, 1)

    def offer(now=late, **changes):
        return make.offer_start(day, unit, replace(make.FIRST, **changes), now=now)

    with pytest.raises(Refusal, match="deadline"):
        offer()
    with pytest.raises(Refusal, match="at most 480"):
        offer(day.opened_at, synchronise_minutes=451)
    offer(day.opened_at, synchronise_minutes=450)
    offer(synchronise_minutes=180)
    with pytest.raises(Refusal, match="only in the windows"):
        offer(synchronise_minutes=181)
    with pytest.raises(Refusal, match="Prices change only"):
        offer(fixed_cents=1)
    open_window(market_day=day, opens_at=late, closes_at=make.at(day, 2), now=late, by=SYSTEM)
    offer(synchronise_minutes=181, fixed_cents=1)
    order = make.run(day, unit, now=late)
    with pytest.raises(Refusal, match="Prices change only"):
        offer(fixed_cents=2)
    offer(synchronise_minutes=10, fixed_cents=1)
    order.refresh_from_db()
    assert order.terms.synchronise_minutes == 181


@pytest.mark.parametrize(("hour", "ramp"), [(3.5, []), (3.75, [10, 30])])
def test_with_under_four_hours_of_notice_the_ramp_is_programmed(day, provider, hour, ramp):
    unit = make.a_thermal_unit(provider, day)
    make.offer_start(day, unit)
    order = make.run(day, unit, 8, 9, now=make.at(day, hour))
    assert [Decimal(watts) / 10**6 for watts in order.added_w] == [*ramp, 50, 50, 50, 50]


@pytest.mark.parametrize(
    ("asked", "cause"),
    [
        ({"start": 0, "end": 2}, "needs 210 minutes"),
        ({"start": 8.25}, "whole periods"),
        ({"end": 49}, "whole periods"),
        ({"mw": 39}, "outside the range"),
        ({"mw": 61}, "network limit"),
        ({"end": 21}, "already runs"),
        ({"kind": "advance"}, "An advance ends"),
        ({"kind": "extension"}, "An extension begins"),
        ({"stage": "PHF"}, "after the PDVD"),
    ],
)
def test_a_run_that_cannot_be_is_refused(day, provider, asked, cause):
    unit = make.a_plant(
        provider,
        day,
        mw=[0] * 20 + [50] * 4,
        technology="gas",
        min_tenths=400,
        on_distribution=True,
    )
    make.offer_start(day, unit)
    make.limit(day, unit, periods=range(10, 11), ceiling_tenths=600)
    with pytest.raises(Refusal, match=cause):
        make.run(day, unit, **asked)


def test_a_run_above_minimum_is_held_both_ways_but_still_gives_upward_reserve(day, provider):
    unit = make.a_thermal_unit(provider, day, "GAS")
    make.offer_pairs(day, unit, (9, "up", 10, 50), (9, "down", 10, 50))
    offer_reserve(day, unit, (9, "up", 10, 50), (9, "down", 10, 50))
    assert make.run(day, unit).tags == {"udo", "udl"}
    for way in ("up", "down"):
        need = make.a_need(way, 5, unit, stage="PHF", periods=range(9, 10))
        assert propose(day, need, make.at(day, 0)).awards == []
    assert called(call(day, "down", 5, minute=480)) == []
    assert called(call(day, "up", 5, minute=500)) == [("GAS", 50)]


def test_a_run_synchronises_only_when_due_and_is_cancelled_only_beforehand(day, provider):
    order = make.a_run(provider, day)
    with pytest.raises(Refusal, match="that is due"):
        record_synchronisation(order=order, synchronised=True, now=make.at(day, 7), by=SYSTEM)
    with pytest.raises(Refusal, match="cannot be cancelled"):
        cancel_run(order=order, now=make.at(day, 8), by=SYSTEM)
    make.run(day, order.unit, 16, 17, kind="extension")
    with pytest.raises(Refusal, match="First cancel"):
        cancel_run(order=order, now=make.at(day, 1), by=SYSTEM)
