from dataclasses import replace

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse

from flex.access.roles import Role
from flex.assets.models import Asset, Claim
from flex.assets.rules import cpe_for
from flex.changes.models import InputChange
from tests.factories.assets import CPE, MILL, a_plant, csv_of, registered

ROW = f"Mill,{CPE},load,400,120.5,up,medium,38.5,-8.5"


def upload(client, content, name="assets.csv", route="flex:asset_upload"):
    return client.post(reverse(route), {"file": SimpleUploadedFile(name, content)})


def faults_of(response):
    return [(fault.row, str(fault.heading)) for fault in response.context["faults"]]


def test_a_preview_stores_nothing_and_a_double_click_stores_once(member):
    preview = upload(member, csv_of(ROW)).url
    assert "Store every row" in member.get(preview).text
    assert not Asset.objects.exists()
    assert member.post(preview).url == member.post(preview).url == reverse("flex:assets")
    assert Asset.objects.get().description == MILL
    assert Claim.objects.get().status == "waiting"


def test_every_fault_is_named_by_row_and_column_and_nothing_is_stored(member):
    rows = [
        ROW,
        f"B,{CPE[:-2]}AA,nuclear,400,100,up,medium,38.5,-8.5",
        f"C,{cpe_for(3)},load,much,100,,medium,38.5,8.5",
        ROW,
    ]
    response = member.post(upload(member, csv_of(*rows)).url)
    assert faults_of(response) == [
        (3, "CPE"),
        (3, "Technology"),
        (4, "Installed power (kW)"),
        (4, "Directions"),
        (4, "Location"),
        (5, "CPE"),
    ]
    assert not Asset.objects.exists()


@pytest.mark.parametrize("encoding", ["utf-8-sig", "cp1252", "utf-16"])
def test_a_file_saved_by_a_portuguese_spreadsheet_reads_the_same(member, encoding):
    text = (
        "Os nossos ativos\r\n\r\nNome;CPE;Tecnologia;Potência instalada (kW);"
        "Potência flexível (kW);Sentidos;Nível de tensão;Latitude;Longitude\r\n"
        f"Mill;{CPE.lower()};Consumo;400;120,5;A subir;MT;38,5;-8,5\r\n"
    )
    member.post(upload(member, text.encode(encoding)).url)
    assert Asset.objects.get().description == MILL


@pytest.mark.parametrize(("mark", "watts"), [("comma", 1_250_000), ("point", 1250)])
def test_a_power_with_two_readings_is_asked_about(member, mark, watts):
    content = csv_of(ROW.replace("400,120.5", "1.250,1").replace(",", ";"), headings="")
    preview = upload(member, csv_of().replace(b",", b";") + content).url
    assert "Which is the decimal mark?" in member.post(preview).text
    assert not Asset.objects.exists()
    member.post(f"{preview}?decimal={mark}")
    assert Asset.objects.get().installed_w == watts


@pytest.mark.parametrize("language", ["en", "pt-pt"])
@pytest.mark.parametrize("kind", ["csv", "xlsx"])
def test_the_filled_template_comes_back_as_it_left(client_as, provider, rival, language, kind):
    odd = {"name": "=Fábrica; 1", "technology": "chp", "installed_w": 1_250_000, "flexible_w": 1250}
    stored = [
        registered(provider, **odd, wholesale_programme=True, market_unit="COGEN01"),
        registered(provider, cpe="", planned=True, plan="injecting", offers_down=True),
    ]
    client = client_as(Role.PROVIDER_OPERATOR, language=language)
    file = client.get(reverse("flex:asset_template"), {"filled": "", "kind": kind}).content
    other = client_as(Role.PROVIDER_OPERATOR, rival)
    other.post(upload(other, file, f"assets.{kind}").url)
    copies = rival.assets.order_by("pk")
    assert [one.description for one in copies] == [one.description for one in stored]
    review = client.get(upload(client, file, f"assets.{kind}").url).context["review"]
    assert review.counts == {"new": 0, "changed": 0, "unchanged": 2}


def test_a_row_updates_its_asset_and_leaves_absent_columns_alone(member, provider):
    programme = {"wholesale_programme": True, "market_unit": "U1"}
    registered(provider, **programme)
    member.post(upload(member, csv_of(ROW.replace("120.5", "99"))).url)
    assert Asset.objects.get().description == replace(MILL, flexible_w=99_000, **programme)


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (b"%PDF-1.4\n\x00\x01", "assets.csv"),
        (csv_of(), "from 1 to 10000 rows"),
        (csv_of("load,1", headings="technology,installed_kw"), "no column headed “CPE”"),
    ],
)
def test_a_file_that_cannot_be_read_is_refused_at_once(member, content, words):
    assert words in upload(member, content).context["form"].errors["file"][0]


def test_neighbour_plants_are_added_and_corrected_from_a_file(reviewer):
    a_plant()
    InputChange.objects.all().delete()
    headings = "cpe,technology,installed_kw,latitude,longitude"
    content = csv_of(f"{CPE},solar,950,38,-8", f"{cpe_for(2)},wind,2000,40,-7", headings=headings)
    reviewer.post(upload(reviewer, content, route="flex:neighbour_upload").url)
    plants = Asset.objects.filter(provider=None, provides_flexibility=False)
    assert dict(plants.values_list("cpe", "installed_w")) == {CPE: 950_000, cpe_for(2): 2_000_000}
    assert {change.cpe for change in InputChange.objects.all()} == {CPE, cpe_for(2)}


def test_only_weather_driven_plants_are_neighbours(reviewer):
    preview = upload(reviewer, csv_of(ROW), route="flex:neighbour_upload").url
    assert faults_of(reviewer.post(preview)) == [(2, "Technology")]


def test_a_neighbour_is_corrected_by_form_and_removed(reviewer):
    plant = a_plant()
    form = {"technology": "solar", "installed_kw": "901.5", "location": "38, -8"}
    reviewer.post(reverse("flex:neighbour", args=[plant.pk]), form)
    assert Asset.objects.values_list("cpe", "installed_w").get() == (CPE, 901_500)
    reviewer.post(reverse("flex:neighbour_remove", args=[plant.pk]))
    assert not Asset.objects.exists()
