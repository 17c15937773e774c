from hashlib import sha256

import pytest
from django.utils import timezone

from flex.assets.models import Asset
from flex.assets.rules import cpe_for
from flex.providers.models import Provider
from tenders.auctions.models import Tender
from tenders.bids.models import Bid
from tests.factories.awards import an_award, awarded
from tests.factories.live_market import an_offer, an_open_bid, an_open_lot, asset_body
from tests.factories.tenders import OUTSIDE, a_bid, a_lot, a_tender, an_asset

BODY = asset_body(cpe_for(5))


def test_a_registered_asset_waits_for_its_right_and_cannot_be_registered_twice(ours):
    asset = ours.post("assets/", BODY, 201)
    assert (asset["flexible_kw"], asset["standing"]) == ("250.500", "waiting")
    assert ours.faults("assets/", BODY) == ["cpe"]
    assert Asset.objects.count() == 1


@pytest.mark.parametrize(
    ("change", "fields"),
    [
        ({"flexible_kw": "900", "latitude": 50}, ["flexible_kw", "latitude"]),
        ({"flexible_kw": "1.0005"}, ["flexible_kw"]),
        ({"installed_kw": "1,5"}, ["installed_kw"]),
        ({"cpe": None}, ["cpe"]),
        ({"latitude": "nan"}, ["latitude"]),
        ({"market_unit": "COGEN01"}, ["market_unit"]),
    ],
)
def test_each_fault_of_an_asset_is_laid_on_its_field(ours, change, fields):
    assert ours.faults("assets/", BODY | change) == fields


def test_a_change_touches_only_the_fields_that_it_names(ours):
    before = ours.post("assets/", BODY | {"wholesale_programme": True}, 201)
    path = f"assets/{before['id']}/"
    assert ours.patch(path, "") == before
    change = {"name": "North mill", "directions": ["up", "down"]}
    assert ours.patch(path, change) == before | change


def test_an_asset_in_a_live_bid_keeps_its_place_and_cannot_retire(ours, provider):
    path = f"assets/{an_open_bid(provider).shares.get().asset_id}/"
    assert ours.faults(path, {"latitude": 39.5}, "patch") == ["latitude"]
    assert ours.post(f"{path}retire/", status=409)["code"] == "asset_committed"


def test_a_bid_is_submitted_once_then_revised_and_withdrawn(ours, provider):
    offer, lot = an_offer(provider), {"lot": an_open_lot().pk}
    bid = ours.post("bids/", offer | lot, 201)
    assert (bid["power_kw"], bid["availability_price"]) == ("400.000", "12.500000")
    assert sha256(bid["receipt"].encode()).hexdigest() == bid["checksum"]
    assert ours.post("bids/", offer | lot, 201) == bid == ours.get(f"bids/{bid['id']}/")
    revised = ours.post(f"bids/{bid['id']}/revise/", offer | {"utilisation_price": "190"}, 201)
    assert revised["replaces"] == bid["id"]
    ours.post(f"bids/{revised['id']}/withdraw/")
    assert [one["status"] for one in ours.rows("bids/")] == ["replaced", "withdrawn"]


def test_an_inadmissible_bid_names_each_asset_and_price_at_fault(ours, provider):
    lot, offer, far = an_open_lot(), an_offer(provider), an_asset(provider, at=OUTSIDE)
    body = offer | {"lot": lot.pk}
    both = [*offer["assets"], {"asset": far.pk, "power_kw": "10"}]
    wrong = body | {"assets": both, "utilisation_price": "-1"}
    assert ours.faults("bids/", wrong) == ["assets[1]", "utilisation_price"]
    assert ours.faults("bids/", body | {"assets": offer["assets"] * 2}) == ["assets"]
    assert ours.faults("bids/", body | {"product": "restore"}) == ["product"]
    unmet = {
        one["asset"]: one["unmet"] for one in ours.get(f"lots/{lot.pk}/eligibility/")["assets"]
    }
    assert unmet == {offer["assets"][0]["asset"]: [], far.pk: ["zone"]}
    assert ours.post("bids/", body | {"lot": a_lot().pk}, 409)["code"] == "not_open"
    assert not Bid.objects.exists()


def test_the_operator_sees_no_bid_before_the_deadline(operator, provider):
    bid = an_open_bid(provider)
    assert operator.rows("bids/", {"lot": bid.lot_id}) == []
    operator.get(f"bids/{bid.pk}/", status=404)
    Tender.objects.update(deadline=timezone.now())
    assert [one["code"] for one in operator.rows("bids/")] == [bid.code]


def test_a_draft_and_its_zone_show_to_the_operator_alone(anyone, ours, operator):
    draft, closed, current = a_lot(a_tender(published_at=None)), a_lot(), an_open_lot()

    def ids(client, path, **query):
        return [one["id"] for one in client.rows(path, query)]

    published = [closed.tender_id, current.tender_id]
    assert ids(operator, "public/tenders/") == ids(ours, "tenders/") == published
    assert ids(operator, "tenders/") == [draft.tender_id, *published]
    assert ids(anyone, "public/tenders/", open="true") == [current.tender_id]
    assert ids(operator, "public/zones/") == [closed.zone_id, current.zone_id]
    anyone.get(f"public/tenders/{draft.tender_id}/", status=404)
    service = anyone.get(f"public/tenders/{closed.tender_id}/")["lots"][0]["service"]
    window = {"months": list(range(1, 13)), "days": "working", "start": "18:00", "end": "20:00"}
    assert service == {"from": "2026-04-01", "to": "2027-03-31", "windows": [window]}


def test_an_award_shows_to_no_one_outside_before_it_is_published(anyone, ours, provider):
    lot = an_award(provider, published=False).bid.lot
    assert anyone.rows("public/results/") == ours.rows("awards/") == ours.rows("contracts/") == []
    anyone.get(f"public/results/{lot.pk}/ranking/", status=404)


def test_a_published_ranking_names_only_those_selected(anyone, provider):
    lot, loser = a_lot(), Provider.objects.create(name="Rival", status="approved")
    a_bid(lot, loser, availability_price=20)
    a_bid(lot, provider, power_w=1_000_000)
    awarded(lot)
    lines = anyone.rows(f"public/results/{lot.pk}/ranking/")
    # 500 h of availability at 10 or 20 €, and 0.25 × 40 h of use at 200 €.
    shown = [(one["provider_name"], one["total_bid"]) for one in lines]
    assert shown == [(provider.name, "7000.00"), ("", "12000.00")]
    selected = anyone.get(f"public/results/{lot.pk}/")["selected"]
    assert selected == [{"provider_name": provider.name, "power_kw": "1000.000"}]
