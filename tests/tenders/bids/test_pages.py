from datetime import timedelta
from decimal import Decimal
from hashlib import sha256
from urllib.parse import urlencode

import pytest
from django.db import connection
from django.forms import ValidationError
from django.test.utils import CaptureQueriesContext
from django.urls import reverse
from django.utils import translation

from tenders.bids.models import Bid
from tenders.fields.numbers import parse_number
from tests.factories.tenders import DEADLINE, OPEN, OUTSIDE, a_bid, a_lot, an_asset, many_assets


def typed(*assets, kw="120,5", **prices):
    chosen = {f"asset-{one.pk}": "on" for one in assets} | {f"power-{a.pk}": kw for a in assets}
    return {"availability_price": "12.5", "utilisation_price": "200", **chosen, **prices}


@pytest.fixture
def url(lot):
    return reverse("tenders:new-bid", args=[lot.pk])


def test_the_form_lists_eligible_assets_and_says_why_others_are_not(bidder, url, provider, asset):
    far = an_asset(provider, at=OUTSIDE)
    text = bidder.get(url).text
    assert f'name="power-{asset.pk}" value="500"' in text
    assert f'name="asset-{far.pk}"' not in text
    assert "It is outside the zone" in text


def test_a_receipt_has_the_second_the_total_and_a_checksum_that_can_be_checked(
    bidder, url, asset, time_machine
):
    time_machine.move_to(OPEN + timedelta(seconds=7), tick=False)
    first, second = (bidder.post(url, typed(asset)).url for _ in range(2))
    bid, text = Bid.objects.get(), bidder.get(first).text
    assert (first, bid.power_w) == (second, 120_500)
    # 12.5 × 500 + 0.25 × 40 × 200
    assert all(one in text for one in (bid.code, "17:00:07", "8,250.00", bid.checksum))
    content = bidder.get(first, {"export": "txt"}).content
    assert sha256(content).hexdigest() == bid.checksum
    assert b"availability_price 12.500000\n" in content


def test_a_refused_form_keeps_what_was_typed(bidder, url, provider, asset):
    other = an_asset(provider)
    posted = typed(asset, kw="600", minimum_w="50") | {f"power-{other.pk}": "77"}
    text = bidder.post(url, posted).text
    assert "at most 500 kW" in text
    assert f'name="asset-{asset.pk}" checked' in text
    assert f'name="asset-{other.pk}" checked' not in text
    assert all(f'value="{value}"' in text for value in ("600", "77", "12.5", "200", "50"))


def test_an_asset_that_became_ineligible_refuses_the_bid_and_is_not_dropped(bidder, url, provider):
    assets = an_asset(provider), an_asset(provider, name="Pump", retired_at=OPEN)
    assert "cannot be bid: it is retired" in bidder.post(url, typed(*assets)).text
    assert not Bid.objects.exists()


def test_a_form_opened_in_time_and_sent_late_is_refused(bidder, url, asset, time_machine):
    assert "Submit the bid" in bidder.get(url).text
    time_machine.move_to(DEADLINE, tick=False)
    assert "The deadline has passed" in bidder.post(url, typed(asset)).text
    assert "Submit the bid" not in bidder.get(url).text
    assert not Bid.objects.exists()


def test_two_thousand_assets_fit_in_one_bid(bidder, url, provider):
    packed = urlencode(typed(*many_assets(provider, 2000), kw="15"))
    bidder.post(url, {"packed": packed, "utilisation_price": "90"})
    assert Bid.objects.get().power_w == 30_000_000


def test_a_revision_starts_from_the_bid(bidder, lot, provider, asset):
    url = reverse("tenders:revise-bid", args=[a_bid(lot, provider, assets=[asset]).pk])
    text = bidder.get(url).text
    assert f'name="asset-{asset.pk}" checked' in text
    assert all(f'value="{value}"' in text for value in ("400", "10", "200"))
    bidder.post(url, typed(asset))
    assert Bid.objects.get(status="submitted").availability_price == Decimal("12.5")


def test_my_bids_take_the_same_queries_for_one_bid_as_for_many(bidder, provider, asset):
    counts = []
    for more in (1, 1, 12):
        for _ in range(more):
            a_bid(a_lot(), provider, assets=[asset])
        with CaptureQueriesContext(connection) as queries:
            assert "7,000.00" in bidder.get(reverse("tenders:bids")).text
        counts.append(len(queries))
    assert counts[1] == counts[2]


@pytest.mark.parametrize(
    ("language", "text", "value"),
    [
        ("pt-pt", "1,250", "1.25"),
        ("pt-pt", "12.5", "12.5"),
        ("pt-pt", "1\xa0250,5", "1250.5"),
        ("pt-pt", "0.250", "0.25"),
        ("pt-pt", "1.250", None),
        ("en", "1.250", "1.25"),
        ("en", "1,250", None),
        *(("en", text, None) for text in ("-1", "1e3", "NaN", "1 2", "0.0001", "9" * 40)),
    ],
)
def test_a_typed_number_is_read_one_way_or_refused(language, text, value):
    with translation.override(language):
        if value:
            assert parse_number(text, 3) == Decimal(value)
        else:
            with pytest.raises(ValidationError):
                parse_number(text, 3)
