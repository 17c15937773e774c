from datetime import date, timedelta
from decimal import Decimal

import pytest
from django.core.exceptions import PermissionDenied

from flex.access.roles import SYSTEM, Role
from flex.assets.models import Claim
from flex.errors import Refusal
from flex.notifications.models import Notice
from flex.parameters.models import ParameterAmendment
from flex.providers.models import Provider
from tenders.auctions.errors import NotOpen
from tenders.bids import operations
from tenders.bids.models import Bid
from tenders.bids.queries import visible_to
from tenders.bids.rules import InadmissibleBid, Offer
from tests.factories.tenders import DEADLINE, OPEN, OUTSIDE, a_lot, a_tender, an_asset

SECOND = timedelta(seconds=1)


def offer(*assets, watts=100_000, price="10", **others):
    shares = {asset.pk: watts for asset in assets}
    return Offer(shares=shares, availability_price=price and Decimal(price), **others)


@pytest.fixture
def submit(lot, provider):
    def submit(offer, now=OPEN, lot=lot, by=SYSTEM):
        return operations.submit_bid(lot=lot, provider=provider, offer=offer, now=now, by=by)

    return submit


def test_a_bid_sums_its_assets_and_one_planned_asset_makes_it_planned(submit, provider, asset):
    bid = submit(offer(asset, an_asset(provider, cpe="", planned=True), watts=5_000))
    assert (bid.power_w, bid.planned, bid.utilisation_price) == (10_000, True, 0)


@pytest.mark.parametrize(
    ("columns", "reason"),
    [
        ({"at": OUTSIDE}, "outside the zone"),
        ({"at": None}, "outside the zone"),
        ({"voltage": "low"}, "voltage level"),
        ({"offers_up": False, "offers_down": True}, "direction"),
        ({"flexible_w": 4_999}, "below the minimum asset capacity"),
        ({"retired_at": OPEN}, "retired"),
    ],
)
def test_a_refusal_names_the_asset_and_the_criterion(submit, provider, asset, columns, reason):
    with pytest.raises(InadmissibleBid, match=f"Pump .* cannot be bid: [^.]*{reason}"):
        submit(offer(asset, an_asset(provider, name="Pump", **columns)))
    assert not Bid.objects.exists()


def test_every_fault_is_reported_at_once(submit, provider):
    first, second = (an_asset(provider, at=OUTSIDE, voltage="high") for _ in range(2))
    with pytest.raises(InadmissibleBid) as refusal:
        submit(offer(first, second))
    assert [fault.asset_id for fault in refusal.value.faults] == [first.pk] * 2 + [second.pk] * 2


def test_the_right_to_a_cpe_must_cover_the_whole_service(submit, asset):
    Claim.objects.update(last_day=date(2027, 3, 30))
    with pytest.raises(InadmissibleBid, match="right to its CPE"):
        submit(offer(asset))


def test_another_providers_asset_is_refused_without_being_named(submit):
    theirs = an_asset(Provider.objects.create(name="Rival"), name="Their kiln")
    with pytest.raises(InadmissibleBid, match="You have no asset") as refusal:
        submit(offer(theirs))
    assert "kiln" not in str(refusal.value)


@pytest.mark.parametrize(
    ("terms", "cause"),
    [
        ({"watts": 9_999}, "at least 10 kW"),
        ({"watts": 500_001}, "at most 500 kW"),
        ({"price": None}, "or both"),
        ({"price": "-1"}, "A price goes"),
        ({"price": "0.0000001"}, "A price goes"),
        ({"price": "NaN"}, "A price goes"),
        ({"minimum_w": 100_001}, "least award"),
    ],
)
def test_powers_and_prices_out_of_range_are_refused(submit, asset, terms, cause):
    with pytest.raises(InadmissibleBid, match=cause):
        submit(offer(asset, **terms))


def test_the_least_power_is_the_one_in_force_on_the_day_of_the_bid(submit, asset):
    ParameterAmendment.objects.create(name="minimum_bid_w", applies_from=OPEN.date(), value=200_000)
    with pytest.raises(InadmissibleBid, match="at least 200 kW"):
        submit(offer(asset))
    assert submit(offer(asset), now=OPEN - timedelta(days=1)).power_w == 100_000


def test_a_provider_makes_several_bids_in_a_lot_but_bids_an_asset_once(submit, provider, asset):
    submit(offer(asset)), submit(offer(an_asset(provider))), submit(offer(asset), lot=a_lot())
    with pytest.raises(InadmissibleBid, match="already in another"):
        submit(offer(asset, price="9"))
    assert Bid.objects.count() == 3


def test_a_double_click_makes_one_bid_and_one_notice(submit, asset, user_with):
    user_with(Role.PROVIDER_VIEWER)
    first = submit(offer(asset))
    assert submit(offer(asset), now=OPEN + SECOND) == first
    assert (Bid.objects.get().submitted_at, Notice.objects.count()) == (OPEN, 1)


def test_a_revision_is_a_new_bid_with_its_own_time(submit, asset):
    first, cheaper = submit(offer(asset)), offer(asset, price="9")

    def revise(offer):
        return operations.revise_bid(bid=first, offer=offer, now=OPEN + SECOND, by=SYSTEM)

    with pytest.raises(operations.NothingChanged):
        revise(offer(asset))
    second = revise(cheaper)
    assert revise(cheaper) == second
    assert (second.replaces, second.submitted_at) == (first, OPEN + SECOND)
    assert sorted(Bid.objects.values_list("status", flat=True)) == ["replaced", "submitted"]
    with pytest.raises(operations.BidIsOver):
        revise(offer(asset, price="8"))
    with pytest.raises(operations.BidIsOver):
        operations.withdraw_bid(bid=first, now=OPEN, by=SYSTEM)


def test_withdrawing_frees_the_assets(submit, asset):
    first = submit(offer(asset))
    operations.withdraw_bid(bid=first, now=OPEN, by=SYSTEM)
    assert submit(offer(asset)) != first


@pytest.mark.parametrize("now", [DEADLINE, DEADLINE + SECOND])
def test_nothing_is_made_or_changed_from_the_deadline_on(submit, provider, asset, now):
    bid = submit(offer(asset), now=DEADLINE - timedelta(microseconds=1))
    with pytest.raises(NotOpen, match="deadline has passed"):
        submit(offer(an_asset(provider)), now=now)
    with pytest.raises(NotOpen):
        operations.revise_bid(bid=bid, offer=offer(asset, price="9"), now=now, by=SYSTEM)
    with pytest.raises(NotOpen):
        operations.withdraw_bid(bid=bid, now=now, by=SYSTEM)


def test_a_bid_that_was_in_time_cannot_slip_in_after_staff_opened_the_lot(submit, asset, user_with):
    assert not visible_to(user_with(Role.REVIEWER), DEADLINE).exists()
    with pytest.raises(NotOpen):
        submit(offer(asset), now=DEADLINE - SECOND)


def test_drafts_and_cancelled_lots_take_no_bid(submit, asset):
    for lot in (a_lot(a_tender(published_at=None)), a_lot(cancelled_at=OPEN)):
        with pytest.raises(NotOpen):
            submit(offer(asset), lot=lot)


def test_only_an_approved_providers_own_bidders_bid(submit, provider, asset, user_with):
    rival = user_with(Role.PROVIDER_OPERATOR, Provider.objects.create(name="Rival"))
    for user in (rival, user_with(Role.PROVIDER_VIEWER), user_with(Role.REVIEWER)):
        with pytest.raises(PermissionDenied):
            submit(offer(asset), by=user)
    provider.status = Provider.Status.APPLIED
    provider.save()
    with pytest.raises(Refusal, match="approved"):
        submit(offer(asset))
