from datetime import date, timedelta
from decimal import Decimal

import pytest
import time_machine
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse

from flex.access.roles import SYSTEM, Role
from flex.audit.models import AuditEntry
from flex.errors import Refusal
from flex.notifications.models import Notice
from flex.providers.models import Provider
from tenders.reserves.band.auctions import offers, operations, queries
from tenders.reserves.band.auctions.clearing import clear_auction, clear_due_auctions
from tenders.reserves.band.auctions.models import BandOffer
from tenders.reserves.band.contracts.models import BandContract
from tenders.reserves.band.contracts.operations import end_contract
from tenders.reserves.rules.eligibility import DECLARED, GenerationTest
from tests.factories import band
from tests.factories.band import CALLED, DEADLINE, at

SECOND = timedelta(seconds=1)


@pytest.fixture
def period(db):
    return band.auction().periods.get()


def worked_example(period, provider):
    rival = Provider.objects.create(name="Rival", status="approved")
    sent = [
        (band.consumer(provider, 15, "UA"), [(6, 10), (4, 12), (2, 25)]),
        (band.consumer(rival, 12, "UB"), [(4, 12), (7, 12)]),
        (band.consumer(rival, 8, "UC"), [(3, 5)]),
    ]
    return [band.offer(period, unit, *blocks) for unit, blocks in sent]


def reasons(offer):
    return list(offer.blocks.values_list("reason", flat=True))


def awards(period):
    return dict(period.contracts.values_list("unit__code", "tenths"))


def test_each_delivery_period_clears_alone_and_only_once(provider):
    later = band.delivery(8, date(2026, 7, 1), date(2026, 9, 30))
    first, second = band.auction(band.delivery(), later).periods.all()
    sent = worked_example(first, provider)
    assert list(map(reasons, sent)) == [
        ["", "", "above_reserve_price"],
        ["", ""],
        ["min_block_too_small"],
    ]
    for one in sent:
        band.offer(second, one.unit, *one.blocks.values_list("mw", "price"))
    assert not clear_auction(auction=first.auction, now=DEADLINE - SECOND)
    with time_machine.travel(DEADLINE, tick=False):
        clear_due_auctions()
    assert not clear_auction(auction=first.auction, now=DEADLINE)
    assert (awards(first), awards(second)) == ({"UA": 78, "UB": 72}, {"UA": 60, "UB": 40})
    terms = BandContract.objects.values_list("price_cents", "documents_due", "test_request_due")
    assert set(terms) == {(1200, date(2026, 4, 19), date(2026, 5, 19))}


def test_a_provider_sees_the_curve_and_only_its_own_award(period, provider, client_as, api_as):
    worked_example(period, provider)
    band.clear(period)
    page = client_as(Role.PROVIDER_VIEWER).get(operations.url_of(period.auction)).text
    assert "93.60" in page
    assert [text for text in (">UB<", ">UC<", "86.40") if text in page] == []
    result = api_as(provider).get(reverse("folga_api:band_result", args=[period.pk])).json()
    assert result["curve"] == [
        {"price": "10.00", "offered_mw": "6.0", "awarded_mw": "6.0"},
        {"price": "12.00", "offered_mw": "15.0", "awarded_mw": "9.0"},
    ]


@pytest.mark.parametrize(
    ("deliveries", "deadline", "cause"),
    [
        ([band.delivery()], at("2026-01-18 23:59"), "2026-01-19 at the earliest"),
        ([band.delivery(), band.delivery()], DEADLINE, "cannot overlap"),
        ([band.delivery(first=date(2026, 1, 19))], DEADLINE, "begin after the deadline"),
        ([band.delivery(last=date(2026, 3, 1))], DEADLINE, "one day to five years"),
        ([band.delivery(Decimal("1.5"))], DEADLINE, "whole number of MW"),
    ],
)
def test_an_auction_with_impossible_terms_is_refused(db, deliveries, deadline, cause):
    with pytest.raises(Refusal, match=cause):
        band.auction(*deliveries, deadline=deadline)


def test_an_offer_at_the_deadline_or_a_second_later_is_refused(period, provider):
    unit = band.consumer(provider)
    offer = band.offer(period, unit, (5, 10), now=DEADLINE - SECOND)
    for late in (DEADLINE, DEADLINE + SECOND):
        with pytest.raises(Refusal, match="deadline"):
            band.offer(period, unit, (5, 9), now=late)
        with pytest.raises(Refusal, match="deadline"):
            offers.withdraw_offer(offer=offer, now=late, by=SYSTEM)


def test_an_invalid_offer_supersedes_a_valid_one_and_a_repeat_changes_nothing(period, provider):
    unit = band.consumer(provider)
    first = band.offer(period, unit, (5, 10))
    assert band.offer(period, unit, (5, 10), now=CALLED + SECOND) == first
    assert reasons(band.offer(period, unit, ("15.1", 10))) == ["above_max_power"]
    assert reasons(first) == ["superseded"]
    assert (band.clear(period).price_cents, awards(period)) == (None, {})


def test_offers_are_sealed_from_staff_everywhere(provider, client_as, api_as):
    period, staff = band.open_period(), client_as(Role.ADMINISTRATOR)
    client_as(Role.PROVIDER_OPERATOR)
    band.offer(period, band.consumer(provider), (5, "17.43"))

    def seen():
        return [
            "17.43" in staff.get(operations.url_of(period.auction)).text,
            "17.43" in api_as(None).get(reverse("folga_api:band_offers")).text,
            "17.43" in str([*AuditEntry.objects.values("data"), *Notice.objects.values("body")]),
        ]

    assert seen() == [False, False, False]
    with time_machine.travel(period.auction.deadline):
        staff.force_login(staff.user)
        assert seen() == [True, True, False]


def test_a_cancelled_auction_never_opens_its_offers_or_clears(period, provider, user_with):
    band.offer(period, band.consumer(provider), (5, 10))
    with pytest.raises(Refusal, match="after its deadline"):
        operations.cancel_auction(auction=period.auction, because="x", now=DEADLINE, by=SYSTEM)
    operations.cancel_auction(auction=period.auction, because="x", now=CALLED, by=SYSTEM)
    assert not queries.offers_visible_to(user_with(Role.AUDITOR), DEADLINE)
    assert not clear_auction(auction=period.auction, now=DEADLINE)


def test_a_unit_that_lost_its_eligibility_cannot_offer_or_win(period, provider):
    offer = band.offer(period, unit := band.consumer(provider), (5, 10))
    assert band.assess(unit, 15, met=DECLARED[1:]).unmet == ["contract"]
    with pytest.raises(Refusal, match="not eligible"):
        band.offer(period, unit, (5, 9))
    assert (awards(band.clear(period)), reasons(offer)) == ({}, ["not_eligible"])


def test_cogeneration_may_offer_what_its_test_showed(provider):
    used = [Decimal(text) for text in ("6.5", "7", "6.8", "6.9")]
    test = GenerationTest(True, Decimal(3), [Decimal(3)] * 4, Decimal(12), used)
    found = band.assess(band.consumer(provider), 6, test=test)
    assert (found.eligible_w, found.max_w, found.unmet) == (6_000_000, 5_000_000, [])


def test_a_repeat_becomes_possible_when_a_winner_fails_to_qualify(period, provider):
    winner = worked_example(period, provider)[0].unit
    band.clear(period)
    with pytest.raises(Refusal, match="fell short"):
        band.auction(band.delivery(1, repeats=period))
    lost = period.contracts.get(unit__code="UB")
    end_contract(contract=lost, day=date(2026, 5, 1), note="No documents", by=SYSTEM)
    with pytest.raises(Refusal, match="at most 8 MW"):
        band.auction(band.delivery(9, repeats=period))
    repeat = band.auction(band.delivery(8, repeats=period)).periods.get()
    with pytest.raises(Refusal, match="only once"):
        band.auction(band.delivery(8, repeats=period))
    assert reasons(band.offer(repeat, winner, ("7.3", 10))) == ["above_max_power"]
    assert reasons(band.offer(repeat, winner, ("7.2", 10))) == [""]


def test_the_api_converts_a_discount_and_names_the_refused_block(provider, api_as):
    blocks = [{"mw": "5", "discount": "2.50"}, {"mw": "1", "price": "20.01"}]
    body = {"period": band.open_period().pk, "unit": band.consumer(provider).pk, "blocks": blocks}
    answer = api_as(provider).post(reverse("folga_api:band_offers"), body, "application/json")
    assert [(one["price"], one["reason"]) for one in answer.json()["blocks"]] == [
        ("17.5", None),
        ("20.01", "above_reserve_price"),
    ]


@pytest.mark.parametrize(
    ("rows", "said", "stored"),
    [
        (
            "ua;1;4,5;10,25;\nUA;1;2;;-1\nUA;1;;;",
            "block 2 was refused",
            [("4.5", "10.25"), (2, 21)],
        ),
        ("UA;1;5;10;\nUB;1;5;10;", "row 3: “UB” is not one of your", []),
        ("UA;2;5;10;", "row 2: There is no period 2", []),
        ("UA;1;5;10;3", "either a price or a discount", []),
    ],
)
def test_a_spreadsheet_is_stored_whole_or_not_at_all(provider, client_as, rows, said, stored):
    period, unit = band.open_period(), band.consumer(provider, code="UA")
    text = f"Unidade;Período;MW;Preço (€/MW/h);Desconto (€/MW/h)\n{rows}\n"
    file = SimpleUploadedFile("ofertas.csv", text.encode("cp1252"))
    url = reverse("tenders:band-sheet", args=[period.auction_id])
    assert said in client_as(Role.PROVIDER_OPERATOR).post(url, {"file": file}, follow=True).text
    found = BandOffer.objects.filter(unit=unit).order_by("blocks")
    assert list(found.values_list("blocks__mw", "blocks__price")) == [
        (Decimal(mw), Decimal(price)) for mw, price in stored
    ]
