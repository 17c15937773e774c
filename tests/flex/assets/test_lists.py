from dataclasses import replace

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse

from flex.access.roles import SYSTEM, Role
from flex.assets.models import Evidence
from flex.assets.neighbours.operations import add_neighbours
from flex.assets.registration import register_assets
from flex.uploads.models import Document
from flex.zones.models import Zone
from tests.factories.assets import NOW, registered, shops
from tests.factories.tenders import SQUARE, many_assets


def fill(provider, count, first):
    some = shops(count, first)
    planned = [replace(one, planned=True) for one in some]
    assets = register_assets(provider=provider, descriptions=planned, now=NOW, by=SYSTEM)
    add_neighbours(descriptions=[replace(one, technology="solar") for one in some], by=SYSTEM)
    files = Document.objects.bulk_create(Document(provider=provider, size=1) for _ in some)
    pairs = zip(assets, files, strict=True)
    Evidence.objects.bulk_create(Evidence(asset=a, document=d, paper="permit") for a, d in pairs)
    Zone.objects.bulk_create(Zone(name=one.name, geometry=SQUARE) for one in some)


def queries_for(client, routes):
    counts = {}
    for route in routes:
        with CaptureQueriesContext(connection) as made:
            assert client.get(reverse(f"flex:{route}")).status_code == 200
        counts[route] = len(made)
    return counts


@pytest.mark.parametrize(
    ("role", "routes"),
    [
        (Role.REVIEWER, ["assets", "claims", "asset_papers", "neighbours", "zones"]),
        (Role.PROVIDER_OPERATOR, ["assets", "home"]),
    ],
)
def test_a_list_makes_as_many_queries_for_300_rows_as_for_10(provider, client_as, role, routes):
    client = client_as(role)
    fill(provider, 10, first=1)
    queries_for(client, routes)
    few = queries_for(client, routes)
    fill(provider, 290, first=11)
    assert queries_for(client, routes) == few


@pytest.mark.parametrize("query", ["", "?export=csv", "?search=pt00", "?provider=2&sort=standing"])
def test_a_provider_lists_only_its_own_assets(provider, rival, member, query):
    registered(provider)
    registered(rival, name="Secret")
    text = member.get(reverse("flex:assets") + query).text
    assert "Mill" in text
    assert "Secret" not in text
    assert rival.name not in text


def test_the_home_pages_say_what_is_waiting(provider, member, reviewer):
    registered(provider, planned=True)
    assert "Confirm rights to CPEs" in reviewer.get(reverse("flex:home")).text
    assert "Send this planned asset’s documents" in member.get(reverse("flex:home")).text


def test_a_map_that_leaves_assets_out_says_so(provider, client_as, monkeypatch):
    monkeypatch.setattr("flex.assets.views.MOST_ON_THE_MAP", 2)
    client = client_as(Role.PROVIDER_VIEWER)
    many_assets(provider, 2)
    assert "The map shows" not in client.get(reverse("flex:assets")).text
    many_assets(provider, 1)
    page = client.get(reverse("flex:assets"))
    assert len(page.context["points"]) == 2
    assert "The map shows the first 2 assets" in page.text
