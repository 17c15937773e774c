import pytest
from django.urls import reverse

from flex.assets.models import Asset, Claim
from flex.assets.places import BadCoordinates, read_point
from flex.assets.rules import cpe_for
from flex.changes.models import InputChange
from tests.factories.assets import CPE, FORM, MILL, registered
from tests.settlement.pages import site


def add(client, **changes):
    return client.post(reverse("flex:asset_add"), FORM | changes)


def edit(client, asset, **changes):
    return client.post(reverse("flex:asset_edit", args=[asset.pk]), FORM | changes)


def test_a_double_click_stores_one_asset_with_a_waiting_claim(member):
    spaced = f" {CPE[:6].lower()} {CPE[6:]}"
    assert add(member, cpe=spaced).url == add(member).url
    assert Asset.objects.get().description == MILL
    assert Claim.objects.get().status == "waiting"


@pytest.mark.parametrize(
    ("changes", "field", "words"),
    [
        ({"cpe": CPE[:-2] + "AA"}, "cpe", "check letters"),
        ({"cpe": ""}, "cpe", "Only a planned asset"),
        ({"cpe": "", "name": "", "state": "planned"}, "name", "needs a name"),
        ({"flexible_kw": "400.001"}, "flexible_kw", "cannot exceed"),
        ({"installed_kw": "0"}, "installed_kw", "above zero"),
        ({"installed_kw": "-5"}, "installed_kw", "between 0"),
        ({"location": "-8.5, 38.5"}, "location", "latitude must come first"),
        ({"location": "38.5, 8.5"}, "location", "minus sign"),
        ({"market_unit": "COGEN01"}, "market_unit", "wholesale programme"),
        ({"state": "planned", "plan": "added_storage"}, "plan", "only to storage"),
    ],
)
def test_a_fault_is_named_at_its_field_and_the_form_keeps_the_rest(member, changes, field, words):
    response = add(member, **changes)
    assert words in response.context["form"].errors[field][0]
    assert 'value="medium" selected' in response.text
    assert not Asset.objects.exists()


def test_a_market_unit_is_kept_with_a_wholesale_programme(member):
    add(member, technology="chp", wholesale_programme="on", market_unit="COGEN01")
    assert Asset.objects.get().market_unit == "COGEN01"


def test_a_provider_that_is_not_approved_adds_nothing(member, provider):
    provider.status = "revoked"
    provider.save()
    assert "no approved registration" in add(member).text
    assert not Asset.objects.exists()


def test_a_new_cpe_replaces_the_claim_that_staff_may_be_looking_at(member, provider):
    asset = registered(provider)
    seen = asset.claims.get()
    edit(member, asset, cpe=cpe_for(5))
    claim = asset.claims.get()
    assert (claim.cpe, claim.pk != seen.pk) == (cpe_for(5), True)


def test_under_contract_a_provider_changes_only_what_no_payment_depends_on(member, provider):
    asset = site.asset(provider, coordinates=(38.5, -8.5))
    site.unit(provider, [asset])
    assert edit(member, asset, name="Renamed", technology="solar").status_code == 302
    asset.refresh_from_db()
    assert (asset.name, asset.technology, asset.installed_w) == ("Renamed", "storage", 600_000)


def test_a_reviewers_correction_is_settled_again(reviewer, provider):
    asset = site.asset(provider, coordinates=(38.5, -8.5))
    site.unit(provider, [asset])
    InputChange.objects.all().delete()
    edit(reviewer, asset, technology="solar")
    assert Asset.objects.get().technology == "solar"
    assert InputChange.objects.get().cpe == asset.cpe


def test_a_retired_asset_loses_its_claim_and_claims_again_when_reinstated(member, provider):
    asset = registered(provider)
    member.post(reverse("flex:asset_retire", args=[asset.pk]))
    assert not asset.claims.exists()
    assert "already has this CPE" in add(member).text
    member.post(reverse("flex:asset_reinstate", args=[asset.pk]))
    assert asset.claims.get().status == "waiting"


@pytest.mark.parametrize(
    "text",
    ["38.5, -8.25", "38,5 -8,25", "38,5; −8,25", "38°30'N 8°15'W", "8.25 O 38.5 N", "(38.5,-8.25)"],
)
def test_coordinates_are_read_as_people_write_them(text):
    assert read_point(text) == (38.5, -8.25)


@pytest.mark.parametrize("text", ["Lisboa", "38.5", "38°61'N 8°W", "nan, nan", "51.5, -0.1"])
def test_what_is_no_place_in_portugal_is_refused(text):
    with pytest.raises(BadCoordinates):
        read_point(text)
