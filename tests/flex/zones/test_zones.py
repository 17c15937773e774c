import json

import pytest
import time_machine
from django.core.files.uploadedfile import SimpleUploadedFile
from django.test import Client
from django.urls import reverse

from flex.access.roles import Role
from flex.zones.models import Zone
from flex.zones.queries import zones_at
from flex.zones.rules import BadGeoJson, read_features
from tests.factories.tenders import DEADLINE, OPEN, SQUARE, a_lot, a_tender, a_zone


@pytest.fixture
def planner(client_as):
    return client_as(Role.ADMINISTRATOR)


def box(west, south=38):
    ring = [[west, south], [west + 1, south], [west + 1, south + 1], [west, south + 1]]
    return {"type": "Polygon", "coordinates": [[*ring, ring[0]]]}


def collection(*named):
    features = [{"properties": {"id": 1, "nome": name}, "geometry": one} for name, one in named]
    return json.dumps({"type": "FeatureCollection", "features": features}).encode()


def upload(client, content):
    file = SimpleUploadedFile("areas.geojson", content)
    return client.post(reverse("flex:zone_upload"), {"file": file}).url


def find(location):
    client = Client(headers={"accept-language": "en"})
    return client.get(reverse("flex:zone-finder"), {"location": location}).text


def test_chosen_areas_become_zones_once(planner):
    preview = upload(planner, collection(("Évora", box(-9)), ("Beja", box(-8)), ("Sea", None)))
    assert "It is not an area" in planner.get(preview).text
    assert planner.post(preview, {"features": [1, 3]}).status_code == 200
    for _ in range(2):
        assert planner.post(preview, {"features": [1, 2]}).status_code == 302
    assert {zone.name: zone.geometry for zone in Zone.objects.all()} == {
        "Évora": box(-9),
        "Beja": box(-8),
    }


def test_areas_with_one_name_must_be_joined(planner):
    preview = upload(planner, collection(("Lagoa", box(-9)), ("Lagoa", box(-8))))
    assert "Several areas are named" in planner.post(preview, {"features": [1, 2]}).text
    planner.post(preview, {"features": [1, 2], "merged_name": "South"})
    assert [len(zones_at(38.5, longitude)) for longitude in (-8.5, -7.5, -6.5)] == [1, 1, 0]


def test_a_name_that_is_taken_stores_none_of_the_areas(planner):
    a_zone(name="Beja")
    preview = upload(planner, collection(("Évora", box(-9)), ("Beja", box(-8))))
    assert "already a zone named" in planner.post(preview, {"features": [1, 2]}).text
    assert Zone.objects.count() == 1


def test_the_mainlands_municipalities_are_read_and_found(shared, planner):
    content = (shared / "data/geo/concelhos_continente.geojson").read_bytes()
    assert [one.fault for one in read_features(content)] == [None] * 278
    preview = upload(planner, content) + "?search=marinha+grande"
    [area] = planner.get(preview).context["areas"]
    planner.post(preview, {"features": area.number})
    assert [zone.name for zone in zones_at(39.747, -8.932)] == ["MARINHA GRANDE"]
    assert zones_at(39.744, -8.807) == []


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (b"{", "line 1, column 2"),
        (b"[]", "no GeoJSON features"),
        (b"\xff\x00\xfe", "UTF-8"),
        (collection(("A", box(-20_000, 100_000))), "projected"),
        (collection(("A", box(38, -9))), "swapped"),
        (collection(("A", box(2, 48))), "outside Portugal"),
        (collection(("A", {"type": "Polygon", "coordinates": [[["a", 1]]]})), "not rings"),
    ],
)
def test_a_file_with_no_usable_area_is_refused_with_its_cause(content, words):
    with pytest.raises(BadGeoJson, match=words):
        read_features(content)


def test_a_drawn_outline_is_closed_and_must_not_cross_itself(planner):
    def draw(*corners):
        form = {"name": "Drawn", "corners": "\n".join(corners)}
        return planner.post(reverse("flex:zone_draw"), form)

    assert "crosses itself" in draw("38, -9", "39, -8", "38, -8", "39, -9").text
    assert "three corners" in draw("38, -9", "39, -8").text
    draw("38, -9", "38, -8", "39, -8", "39, -9")
    assert Zone.objects.get().geometry == SQUARE


def test_a_published_zone_can_be_renamed_but_not_redrawn_or_deleted(planner):
    zone = a_lot().zone
    edit = reverse("flex:zone_edit", args=[zone.pk])
    assert planner.post(edit, {"name": "A", "corners": "38 -9\n38 -8\n39 -8"}).status_code == 200
    planner.post(edit, {"name": "Renamed"})
    planner.post(reverse("flex:zone_delete", args=[zone.pk]))
    assert Zone.objects.values_list("name", "geometry").get() == ("Renamed", SQUARE)


@pytest.mark.django_db
def test_the_finder_knows_published_zones_and_their_open_tenders():
    a_lot(zone=a_zone(name="Alentejo"))
    a_lot(a_tender(title="Unannounced", published_at=None), a_zone(name="Unannounced"))
    with time_machine.travel(OPEN, tick=False):
        on_the_edge = find("38.5, -8")
    assert "The site is in the zone Alentejo." in on_the_edge
    assert "Winter peaks" in on_the_edge
    assert "Unannounced" not in on_the_edge
    with time_machine.travel(DEADLINE, tick=False):
        assert "No tender is open" in find("38.5, -8.5")
    assert "not in any zone" in find("38.5, -7.999")
    assert "cannot be read as coordinates" in find("Beja")
