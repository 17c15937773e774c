from datetime import UTC, datetime
from decimal import Decimal

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse

from flex.access.roles import Role
from tenders.auctions.models import Tender
from tests.factories.tenders import a_bid, a_lot, a_tender, a_zone

pytestmark = pytest.mark.django_db
POSTED = {
    "product": "dynamic",
    "direction": "down",
    "voltage_levels": ["low", "medium"],
    "required_w": "1 250,5",
    "minimum_w": "100",
    "minimum_asset_w": "0",
    "first_day": "2027-01-01",
    "last_day": "2027-01-31",
    "activation_percent": "12.5",
    "activation_hours": "30",
    "windows": ["0"],
    "window-0-months": ["1"],
    "window-0-days": "all",
    "window-0-start_minute": "1080",
    "window-0-end_minute": "1200",
}


def test_seventeen_zones_are_added_at_once_and_one_is_then_adjusted(client_as):
    client, tender = client_as(Role.REVIEWER), a_tender(published_at=None)
    zones = [a_zone().pk for _ in range(17)]
    client.post(reverse("tenders:add-lots", args=[tender.pk]), POSTED | {"zones": zones})
    columns = ("required_w", "availability_hours", "activation_probability")
    assert list(tender.lots.values_list(*columns)) == [(1_250_500, 62, Decimal("0.125"))] * 17
    url = reverse("tenders:edit-lot", args=[tender.lots.first().pk])
    assert 'value="1250.5"' in client.get(url).text
    client.post(url, POSTED | {"required_w": "300", "availability_hours": "50"})
    assert tender.lots.filter(required_w=300_000, availability_hours=50).count() == 1


def test_the_windows_editor_keeps_what_was_typed_and_saves_nothing(client_as):
    client, tender = client_as(Role.REVIEWER), a_tender(published_at=None)
    url, typed = reverse("tenders:add-lots", args=[tender.pk]), POSTED | {"zones": [a_zone().pk]}
    added = client.post(url, typed | {"rearrange": "add"}).text
    assert 'name="window-1-days"' in added
    assert 'value="1 250,5"' in added
    assert "window-0-days" not in client.post(url, typed | {"rearrange": "remove-0"}).text
    assert 'hours" value="62"' in client.post(url, typed | {"rearrange": "propose"}).text
    assert not tender.lots.exists()


def test_a_deadline_is_typed_in_lisbon_time_whatever_the_sites_zone(client_as, settings):
    settings.TIME_ZONE = "Asia/Tokyo"
    client, url = client_as(Role.REVIEWER), reverse("tenders:new-tender")
    assert client.post(url, {"title": "A", "deadline": "2026-03-29T01:30"}).context["form"].errors
    client.post(url, {"title": "Summer", "deadline": "2026-07-01T17:00"})
    tender = Tender.objects.get()
    assert tender.deadline == datetime(2026, 7, 1, 16, tzinfo=UTC)
    assert "2026-07-01T17:00" in client.get(reverse("tenders:edit-tender", args=[tender.pk])).text


def test_a_draft_and_its_zones_never_show_outside_the_staff(client, client_as):
    lot = a_lot(a_tender(title="Secret", published_at=None), a_zone(name="Hidden"))
    bidder, url = client_as(Role.PROVIDER_OPERATOR), reverse("tenders:public-tenders")
    for visitor in (client, bidder):
        assert visitor.get(reverse("tenders:tender", args=[lot.tender_id])).status_code == 404
        for query in ({}, {"zone": lot.zone_id}, {"export": "csv"}):
            text = visitor.get(url, query).text
            assert "Secret" not in text
            assert "Hidden" not in text
    assert bidder.post(reverse("tenders:new-bid", args=[lot.pk])).status_code == 404


def test_the_public_list_filters_by_zone_in_constant_queries(client):
    lot, url = a_lot(a_tender(title="Wanted")), reverse("tenders:public-tenders")
    a_lot(lot.tender)
    with CaptureQueriesContext(connection) as few:
        client.get(url)
    count = len(few)
    for _ in range(12):
        a_lot(a_tender(title="Elsewhere"))
    with CaptureQueriesContext(connection) as many:
        client.get(url)
    assert len(many) == count
    rows = client.get(url, {"zone": lot.zone_id}).context["table"].data
    assert [(row.title, row.sought_w) for row in rows] == [("Wanted", 2_000_000)]


def test_a_tenders_page_states_all_of_a_zones_terms(client):
    url = reverse("tenders:tender", args=[a_lot().tender_id])
    text = client.get(url, headers={"accept-language": "en"}).text.replace("\xa0", " ")
    for term in (
        *("Secure", "Up: consume less", "Medium voltage", "1,000 kW", "100 kW", ">5 kW"),
        *("Working days · 18:00–20:00", "500&nbsp;h", "25.00%", "40&nbsp;h", "2 Feb 2026 17:00"),
    ):
        assert term in text


def test_home_pages_count_down_to_the_deadline(client_as, provider):
    a_bid(a_lot(), provider)
    for role, count in ((Role.REVIEWER, "1 sealed bid"), (Role.PROVIDER_VIEWER, "You have 1 bid")):
        text = client_as(role).get(reverse("flex:home")).text
        assert count in text
        assert "in 1\xa0week" in text
