from concurrent.futures import ThreadPoolExecutor
from decimal import Decimal
from threading import Barrier, BrokenBarrierError
from uuid import uuid4

import pytest
from django.db import connection

from flex.access.roles import SYSTEM, Role
from flex.errors import Refusal
from flex.web.formats import worded
from tenders.contracts.models import Contract
from tenders.contracts.rules import Product
from tenders.dispatch import desk, errors, operations
from tenders.dispatch.models import Instruction, Need
from tenders.dispatch.openings import openings
from tenders.dispatch.records import record_unavailability
from tests.factories.dispatch import NOON, answer, at, between, confirm, issue, proposal
from tests.factories.tenders import a_zone
from tests.settlement.pages.site import asset, unit


@pytest.fixture
def zone(provider):
    """Three units of 100 kW."""
    zone = a_zone()
    for code, price in (("DEAR", "300"), ("CHEAP", "99.50"), ("MIDDLE", "200")):
        unit(provider, code=code, zone=zone, utilisation_price=Decimal(price))
    return zone


def lines(proposed):
    return [(line.contract.code, line.power_w, line.cents) for line in proposed.lines]


def call_next(need, offer, now=NOON):
    desk.confirm_next_offer(
        need=need, start=offer.period.start, choice=offer.choice, now=now, by=SYSTEM
    )


def test_the_cheapest_units_come_first_and_the_last_gives_only_what_is_left(zone):
    proposed = proposal(zone, 130_000)
    assert lines(proposed) == [("CHEAP", 100_000, 995), ("MIDDLE", 30_000, 600)]
    assert (proposed.cents, proposed.shortfall_w) == (1595, 0)
    assert proposal(zone, 450_000).shortfall_w == 150_000
    assert not Instruction.objects.exists()


def test_each_unit_that_is_left_out_has_its_reason(zone, provider):
    units = Contract.objects.in_bulk(field_name="code")
    issue(units["CHEAP"], between("18:45", "20:00"))
    answer(issue(units["MIDDLE"]), False)
    record_unavailability(contract=units["DEAR"], start=NOON, end=at("18:01"), by=SYSTEM)
    unit(provider, code="SLOW", zone=zone, product=Product.SUSTAIN)
    meter = asset(provider)
    unit(provider, [meter], code="TWIN-A", zone=zone)
    unit(provider, [meter], code="TWIN-B", zone=zone)
    unit(provider, zone=zone, direction="down")
    unit(provider, zone=zone, status="preparing")
    unit(provider, zone=a_zone())
    proposed = proposal(zone, 900_000)
    reasons = {one.code: worded(reason) for one, reason in proposed.left_out}
    expected = {
        "CHEAP": "already under instruction CHEAP-01",
        "MIDDLE": "declined MIDDLE-01",
        "DEAR": "unavailable",
        "SLOW": "705 minutes",
        "TWIN-B": "shares a meter",
    }
    assert lines(proposed) == [("TWIN-A", 100_000, 3000)]
    assert reasons.keys() == expected.keys()
    assert all(text in reasons[code] for code, text in expected.items())


def test_one_confirmation_issues_all_and_a_double_click_no_more(zone):
    proposed, token = proposal(zone, 130_000), uuid4()
    assert confirm(zone, proposed, token=token) == confirm(zone, proposed, token=token)
    assert sorted(Instruction.objects.values_list("code", "power_w")) == [
        ("CHEAP-01", 100_000),
        ("MIDDLE-01", 30_000),
    ]


def test_the_second_dispatcher_to_confirm_one_proposal_issues_nothing(zone, user_with):
    first, second = proposal(zone, 50_000), proposal(zone, 130_000)
    confirm(zone, first, by=user_with(Role.DISPATCHER))
    with pytest.raises(errors.ProposalChanged):
        confirm(zone, second, by=user_with(Role.DISPATCHER))
    assert (Instruction.objects.count(), Need.objects.count()) == (1, 1)


@pytest.mark.skipif(connection.vendor != "postgresql", reason="SQLite has one writer at a time")
@pytest.mark.django_db(transaction=True)
@pytest.mark.parametrize("way", ["at the desk", "through units that share a meter"])
def test_two_dispatchers_at_once_cannot_book_a_meter_twice(provider, user_with, monkeypatch, way):
    zone, meter = a_zone(), asset(provider)
    units = [unit(provider, [meter], zone=zone) for _ in range(2)]
    proposed, both_checked = proposal(zone, 100_000), Barrier(2)
    record = operations.record_instruction

    def record_once_both_have_checked(**values):
        """Without the lock, both would get here having found the meter free."""
        with pytest.raises(BrokenBarrierError):
            both_checked.wait(timeout=1)
        return record(**values)

    def dispatch(user, contract):
        try:
            confirm(zone, proposed, by=user) if way == "at the desk" else issue(contract, by=user)
        except Refusal:
            return "refused"
        finally:
            connection.close()
        return "issued"

    monkeypatch.setattr(operations, "record_instruction", record_once_both_have_checked)
    with ThreadPoolExecutor(2) as pool:
        outcomes = pool.map(dispatch, [user_with(Role.DISPATCHER) for _ in units], units)
    assert sorted(outcomes) == ["issued", "refused"]
    assert Instruction.objects.count() == 1


def test_when_one_declines_the_next_is_offered_once(zone):
    need = confirm(zone, proposal(zone, 130_000))
    assert desk.next_offer(need, NOON) is None
    answer(need.instructions.get(code="MIDDLE-01"), False)
    offer = desk.next_offer(need, NOON)
    assert lines(offer) == [("DEAR", 30_000, 900)]
    call_next(need, offer)
    call_next(need, offer)
    assert need.instructions.count() == 3
    assert desk.next_offer(need, NOON) is None


@pytest.mark.parametrize(
    ("unavailable", "expected"),
    [(0, ["U00", "U01"]), (9, ["U09", "U10"]), (11, ["U11"]), (12, [])],
)
def test_a_quick_offer_goes_as_far_down_the_prices_as_it_must(provider, unavailable, expected):
    zone = a_zone()
    unit(provider, code="FIRST", zone=zone, flexible_w=200_000, utilisation_price=Decimal(1))
    for place in reversed(range(12)):
        one = unit(provider, code=f"U{place:02}", zone=zone, utilisation_price=Decimal(2 + place))
        if place < unavailable:
            record_unavailability(contract=one, start=NOON, end=at("20:00"), by=SYSTEM)
    need = confirm(zone, proposal(zone, 200_000))
    answer(need.instructions.get(), False)
    for every_unit in (True, False):
        offer = desk.next_offer(need, NOON, every_unit=every_unit)
        assert [line.contract.code for line in offer.lines] == expected


def test_silence_at_the_start_is_made_up_for_as_soon_as_notice_allows(zone):
    need = confirm(zone, proposal(zone, 100_000))
    offer = desk.next_offer(need, at("18:01"))
    assert (offer.period, lines(offer)) == (between("18:30", "19:00"), [("MIDDLE", 100_000, 1000)])
    with pytest.raises(errors.ProposalChanged):
        call_next(need, offer, at("18:16"))
    assert desk.next_offer(need, at("18:31")).lines == []


def test_cancelling_what_was_declined_does_not_hide_the_shortfall(zone):
    need = confirm(zone, proposal(zone, 130_000))
    declined = answer(need.instructions.get(code="MIDDLE-01"), False)
    operations.cancel_instruction(instruction=declined, now=NOON, by=SYSTEM)
    assert desk.uncovered_w(need, NOON) == 30_000


def test_the_next_windows_allow_for_each_units_notice(zone, provider):
    unit(provider, zone=zone, product=Product.SUSTAIN)
    found = openings(Contract.objects.all(), at("18:50"))
    assert [(one.period, one.power_w) for one in found] == [
        (between("19:15", "21:00"), 300_000),
        (between("18:00", "21:00", 17), 100_000),
    ]
