"""The steps as people take them, through their forms."""

from datetime import date

import pytest
import time_machine
from django.urls import reverse

from flex.access.roles import Role
from tenders.reserves.band.auctions.operations import url_of
from tenders.reserves.band.trials.models import BandDraw
from tenders.reserves.rules.eligibility import DECLARED
from tests.factories import band, market_days
from tests.factories.band import at


@pytest.fixture
def post(client_as):
    def send(role, route, *args, **data):
        url = reverse(f"tenders:{route}", args=args)
        return client_as(role).post(url, data, follow=True).text

    return send


def test_the_generation_test_is_typed_whole_and_comes_back_in_the_form(provider, post, client_as):
    unit = band.consumer(provider)
    data = dict.fromkeys(DECLARED, "on") | {"year": 2025, "energy_mwh": 52560, "generates": "chp"}
    assert "needs all five rows" in post(Role.REVIEWER, "assess-unit", unit.pk, **data)
    for number, used in enumerate(["12", "6,5", "7", "6.8", "6.9"], start=1):
        data |= {f"row{number}-generation": "3", f"row{number}-consumption": used}
    post(Role.REVIEWER, "assess-unit", unit.pk, **data)
    assert (unit.last_assessment.eligible_w, unit.last_assessment.max_w) == (6 * 10**6, 5 * 10**6)
    url = reverse("tenders:assess-unit", args=[unit.pk])
    assert 'value="6.8"' in client_as(Role.REVIEWER).get(url).text


def test_staff_change_a_unit_but_never_its_code(provider, post):
    unit = band.consumer(provider, code="MILL")
    data = {"code": "KILN", "technology": "other", "min_tenths": "9", "max_tenths": "8"}
    assert "above the greatest" in post(Role.DISPATCHER, "change-reserve-unit", unit.pk, **data)
    post(Role.DISPATCHER, "change-reserve-unit", unit.pk, **data | {"min_tenths": "1"})
    unit.refresh_from_db()
    assert (unit.code, unit.min_tenths, unit.max_tenths) == ("MILL", 10, 80)


def test_a_half_filled_block_stores_nothing_and_an_offer_can_be_withdrawn(provider, post):
    period, unit, role = band.open_period(), band.consumer(provider), Role.PROVIDER_OPERATOR
    data = {"row1-mw": "5", "row1-price": "10"}
    page = post(role, "band-offer", period.pk, unit.pk, **data, **{"row7-mw": "2"})
    assert "either a price or a discount" in page
    assert not period.offers.exists()
    post(role, "band-offer", period.pk, unit.pk, **data)
    post(role, "withdraw-band-offer", period.offers.get().pk)
    assert (period.offers.get().reason, band.clear(period).awarded_tenths) == ("withdrawn", 0)


@time_machine.travel(at("2026-02-02 10:00"))
def test_a_winner_qualifies_and_the_shortfall_is_auctioned_again(provider, post, client_as):
    contract = band.won(band.consumer(provider), 10, band.delivery(33))
    home = client_as(Role.PROVIDER_OPERATOR).get(reverse("flex:home")).text
    assert "Request the qualification test" in home
    post(Role.REVIEWER, "band-contract-documents", contract.pk, day="2026-02-02")
    post(Role.PROVIDER_OPERATOR, "band-contract-request", contract.pk)
    post(Role.REVIEWER, "band-contract-qualify", contract.pk, day="2026-03-02")
    page = client_as(Role.DISPATCHER).get(url_of(contract.period.auction)).text
    assert "After qualification" in page
    assert "Call a repeat auction" in page
    row = {"first_day": "2026-04-01", "last_day": "2026-06-30", "need_tenths": 23}
    data = {f"row1-{name}": value for name, value in (row | {"reserve_cents": 25}).items()}
    data |= {"name": "Again", "deadline": "2026-03-02T17:00"}
    post(Role.DISPATCHER, "repeat-band-auction", contract.period_id, **data)
    assert contract.period.repeated_by.get().need_tenths == 230


def test_a_test_goes_from_the_draw_to_a_declaration_of_readiness(provider, post):
    contract, staff = band.qualified(band.consumer(provider)), Role.DISPATCHER
    with time_machine.travel(at("2026-03-20 10:00")):
        post(staff, "new-band-draw")
        test = BandDraw.objects.get(month=date(2026, 4, 1)).tests.get()
        post(staff, "choose-band-tests", test.draw_id, count=1)
        post(staff, "notify-band-test", test.pk)
        assert "hour is not over" in post(staff, "decide-band-test", test.pk, consumed_mw="3")
    with time_machine.travel(at("2026-05-01 10:00")):
        assert "never opened" in post(staff, "decide-band-test", test.pk, consumed_mw="3")
        market_days.a_day(test.day)
        assert "Failed" in post(staff, "decide-band-test", test.pk, consumed_mw="3")
        assert "A storm" in post(
            Role.PROVIDER_OPERATOR, "comment-band-test", test.pk, text="A storm"
        )
        post(Role.PROVIDER_OPERATOR, "band-contract-ready", contract.pk)
    assert contract.suspensions.get().ready_on == date(2026, 5, 1)
