"""Qualification, the daily duty and the availability tests."""

from datetime import date, timedelta
from decimal import Decimal

import pytest
import time_machine
from django.urls import reverse

from flex.access.roles import SYSTEM, Role
from flex.calendar.rules import Days, quarter_at, start_of
from flex.errors import Refusal
from tenders.reserves.band import jobs
from tenders.reserves.band.contracts import operations as contracts
from tenders.reserves.band.duty.operations import enforce_duty
from tenders.reserves.band.duty.queries import band_hours
from tenders.reserves.band.trials import draws, operations, queries
from tenders.reserves.tertiary.models import TertiaryBlock
from tests.factories import band, market_days
from tests.factories.band import at

DAY = date(2026, 4, 7)
MARCH = at("2026-03-25 06:00")


@pytest.fixture
def contract(provider):
    return band.qualified(band.consumer(provider))


def held(contract, day, consumed, offered=10):
    """Hold a test from 10:00, which is period 12, on a programme of 20 MW."""
    market_days.a_unit_programme(contract.unit, -20, day)
    market_days.offer_reserve(market_days.a_day(day), contract.unit, (12, "up", offered, 50))
    test = band.a_test(contract.unit, f"{day} 10:00")
    operations.decide(test=test, consumed_mw=Decimal(consumed), now=at(f"{day} 11:00"), by=SYSTEM)
    contract.refresh_from_db()
    return test


def test_qualification_keeps_its_order_and_its_deadlines(provider):
    contract, late = band.won(band.consumer(provider)), at("2026-05-20 00:00")
    with pytest.raises(Refusal, match="come first"):
        contracts.qualify(contract=contract, day=DAY, by=SYSTEM)
    with pytest.raises(Refusal, match="to 2026-04-19"):
        contracts.record_documents(contract=contract, day=date(2026, 4, 20), now=late, by=SYSTEM)
    with pytest.raises(Refusal, match="by 2026-05-19"):
        contracts.request_test(contract=contract, now=late, by=SYSTEM)
    assert {hour.is_qualified for hour in band_hours(Days(DAY, DAY))} == {False}


def test_a_suspension_covers_its_days_until_it_is_lifted(contract, client_as):
    staff = client_as(Role.DISPATCHER)
    url = reverse("tenders:band-contract-suspend", args=[contract.pk])
    for _ in range(2):
        staff.post(url, {"day": "2026-04-07", "ground": "communications", "note": "Down"})
    lift = reverse("tenders:lift-band-suspension", args=[contract.suspensions.get().pk])
    staff.post(lift, {"day": "2026-04-09"})
    hours = list(band_hours(Days(date(2026, 3, 31), date(2026, 4, 10))))
    assert (len(hours), sum(hour.is_suspended for hour in hours)) == (240, 48)
    assert client_as(Role.PROVIDER_OPERATOR).post(url).status_code == 403


def test_a_missing_offer_is_created_once_at_the_default_price(contract, provider, client_as):
    eve, day = market_days.a_day(DAY - timedelta(1)), market_days.a_day(DAY)
    blocks = [(period, "up", 1, price) for period in (1, 2) for price in range(10, 130, 10)]
    market_days.offer_reserve(eve, market_days.a_reserve_unit(provider), *blocks)
    market_days.a_unit_programme(contract.unit, -8, DAY)
    market_days.offer_reserve(day, contract.unit, (2, "up", 5, 115), (2, "up", 3, "115.01"))
    enforce_duty(market_day=day, now=day.tertiary_deadline - timedelta(seconds=1))
    assert not TertiaryBlock.objects.exclude(by_default=None)
    with time_machine.travel(day.opened_at):
        page = client_as(Role.DISPATCHER).get(reverse("tenders:band-duty"), {"day": DAY}).text
        assert page.count("Still sealed") == 24
    with time_machine.travel(day.tertiary_deadline):
        jobs.create_default_offers()
    enforce_duty(market_day=day, now=day.tertiary_deadline)
    made = TertiaryBlock.objects.exclude(by_default=None).get()
    assert (made.number, made.mw, made.price, made.offer.update) == (1, 8, 115, 0)
    hours = [(one.default_cents, one.offered_mw) for one in band_hours(Days(DAY, DAY))]
    assert hours[:3] == [(11500, 8), (11500, 5), (None, 0)]


def test_a_draw_is_made_once_and_its_page_notices_tampering(contract, client_as):
    with time_machine.travel(MARCH):
        jobs.draw_tests()
    draw = draws.draw_next_month(now=MARCH, by=SYSTEM, seed="another")
    # April 2026 has 22 weekdays, less Good Friday: 21 × 16 peak hours of 720.
    assert (len(draw.seed), sum(draw.weights)) == (64, 336 * 10 + 384)
    auditor, url = client_as(Role.AUDITOR), reverse("tenders:band-draw", args=[draw.pk])
    assert "the same order and the same hours" in auditor.get(url).text
    draw.tests.update(start=draw.tests.get().start + 4)
    assert "DIFFERS" in auditor.get(url).text


def test_a_provider_learns_its_hour_only_with_the_notice(contract, user_with):
    member, draw = user_with(Role.PROVIDER_VIEWER), draws.draw_next_month(now=MARCH, by=SYSTEM)
    draws.choose_tests(draw=draw, count=1, now=MARCH, by=SYSTEM)
    start = start_of(draw.tests.get().start)
    for minutes, seen in ((31, 0), (30, 1)):
        with time_machine.travel(start - timedelta(minutes=minutes), tick=False):
            jobs.give_test_notices()
        assert queries.visible_to(member).count() == seen
    assert not queries.draws_visible_to(member, at("2026-04-30 23:59"))
    assert queries.draws_visible_to(member, at("2026-05-01 00:00"))


def test_a_test_too_near_for_its_notice_goes_back_into_the_lottery(contract):
    test = band.a_test(contract.unit, f"{DAY} 10:00", "planned")
    with time_machine.travel(at(f"{DAY} 09:45:01"), tick=False):
        jobs.give_test_notices()
    test.refresh_from_db()
    assert (test.status, test.notified_at) == ("rescheduled", None)
    assert draws.draw_next_month(now=at("2026-04-25 06:00"), by=SYSTEM).units == [test.unit.code]


def test_a_unit_must_be_tested_in_its_last_month(contract):
    draw = draws.draw_next_month(now=at("2026-05-25 06:00"), by=SYSTEM, seed="june")
    assert draw.tests.get().status == "planned"
    with pytest.raises(Refusal, match="from 1 to 1"):
        draws.choose_tests(draw=draw, count=0, now=draw.drawn_at, by=SYSTEM)


def test_an_obeyed_activation_exempts_a_unit(contract):
    now = at("2026-04-25 06:00")
    with pytest.raises(Refusal, match="no upward activation"):
        contracts.record_obeyed(contract=contract, day=DAY, now=now, by=SYSTEM)
    market_days.offer_reserve(day := market_days.a_day(DAY), contract.unit, (1, "up", 10, 50))
    market_days.call(day, "up", 10)
    contracts.record_obeyed(contract=contract, day=DAY, now=now, by=SYSTEM)
    draw = draws.draw_next_month(now=now, by=SYSTEM)
    assert (draw.units, draw.exempt) == ([], [contract.unit.code])


@pytest.mark.parametrize(
    ("consumed", "offered", "status"),
    [("10.2", 10, "passed"), ("10.201", 10, "failed"), (5, "9.9", "failed")],
)
def test_the_verdict_follows_the_tolerance_and_the_offer(contract, consumed, offered, status):
    assert held(contract, DAY, consumed, offered).status == status
    assert contract.is_suspended_on(DAY) == (status == "failed")


def test_a_failure_suspends_payment_until_a_passed_retest(contract):
    held(contract, DAY, 15)
    with pytest.raises(Refusal, match="passed retest"):
        contracts.lift_suspension(suspension=contract.suspensions.get(), day=DAY, by=SYSTEM)
    assert draws.draw_next_month(now=at("2026-04-25 06:00"), by=SYSTEM).units == []
    contracts.declare_ready(contract=contract, now=at("2026-05-04 10:00"), by=SYSTEM)
    retests = draws.draw_next_month(now=at("2026-05-25 06:00"), by=SYSTEM, seed="june").tests
    assert list(retests.values_list("is_retest", "status")) == [(True, "planned")]
    retests.all().delete()
    held(contract, date(2026, 6, 9), 10)
    assert [contract.is_suspended_on(date(2026, 6, day)) for day in (8, 9)] == [True, False]


def test_three_failures_end_the_contract_unless_the_last_is_voided(contract):
    *_, last = (held(contract, date(2026, month, 9), 15) for month in (4, 5, 6))
    assert (contract.ending, contract.ended_from) == ("failed_tests", date(2026, 6, 10))
    operations.reschedule(test=last, note="Meter failure", by=SYSTEM)
    contract.refresh_from_db()
    assert (contract.ended_from, contract.is_suspended_on(date(2026, 6, 20))) == (None, True)


def test_comments_are_taken_for_five_days_and_voiding_lifts_the_suspension(contract, client_as):
    test = held(contract, DAY, 15)
    assert test.start == quarter_at(at(f"{DAY} 10:00"))
    operations.comment(test=test, text="<b>Meter</b>", now=at("2026-04-12 23:59"), by=SYSTEM)
    with pytest.raises(Refusal, match="due by 2026-04-12"):
        operations.comment(test=test, text="Late", now=at("2026-04-13 00:00"), by=SYSTEM)
    page = client_as(Role.AUDITOR).get(reverse("tenders:band-test", args=[test.pk])).text
    assert "&lt;b&gt;Meter" in page
    operations.reschedule(test=test, note="Meter failure", by=SYSTEM)
    assert not contract.is_suspended_on(DAY)
    assert not queries.tests_on(Days(DAY, DAY))
