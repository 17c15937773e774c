"""What a provider sees of a meter on days outside its right to the CPE."""

from datetime import date

import pytest
from django.urls import reverse

from flex.access.roles import SYSTEM, Role
from flex.assets.models import Claim
from flex.calendar.rules import quarter_at
from flex.programmes import queries as programmes
from flex.programmes.operations import store_programme
from flex.programmes.rules import Source, Version
from tests.factories.programmes import plant
from tests.settlement.pages import site
from tests.settlement.pages.site import at, text_of, url


@pytest.fixture
def call(provider):
    instruction = site.factory_call(provider)
    site.settle()
    return instruction


def test_history_days_before_the_right_count_but_show_no_readings(call, client_as):
    Claim.objects.update(first_day=date(2026, 3, 4))
    page = url("instruction", call.pk)
    own = text_of(client_as(Role.PROVIDER_VIEWER).get(page))
    staffs = text_of(client_as(Role.AUDITOR).get(page))
    # The factory drew 440 kW on 3 March, and 402 kW on the 6th. Four quarter-hours sum to 1,760.
    for hidden in ("440.000", "1,760.000"):
        assert hidden in staffs
        assert hidden not in own
    assert "402.000" in own
    assert "earned €25.46" in own
    assert "outside your confirmed right" in own


def test_after_the_right_ends_only_the_amount_shows(call, client_as):
    Claim.objects.update(last_day=date(2026, 3, 15))
    member, page = client_as(Role.PROVIDER_VIEWER), url("instruction", call.pk)
    others = [url("baseline-part", call.pk, 1, 1), url("expected", call.pk)]
    for address in (page, f"{page}?export=csv", *others):
        text = text_of(member.get(address))
        assert "The readings are not shown" in text
        assert "kW" not in text
    assert "€25.46" in text_of(member.get(page))


def test_the_api_keeps_to_the_right_as_the_pages_do(call, provider, api_as):
    client = api_as(provider)
    result, expected = (f"/api/v1/instructions/{call.pk}/{end}/" for end in ("result", "baseline"))
    Claim.objects.update(first_day=date(2026, 3, 4))
    [part] = client.get(result).json()["baseline"]["parts"]
    assert min(one["day"] for one in part["days"]) == "2026-03-04"
    Claim.objects.update(last_day=date(2026, 3, 15))
    for address in (result, expected, f"/api/v1/results/{call.results.get().pk}/"):
        assert client.get(address).status_code == 403


def test_a_reference_programme_shows_only_within_the_right(provider, client_as):
    asset, stored = plant(provider), {}
    for day in (15, 16, 17):
        eve = at(f"2026-03-{day - 1} 23:00")
        version = Version(Source.REFERENCE, eve, quarter_at(eve), 60, (1000,) * 24)
        stored[day] = store_programme(asset=asset, version=version, by=SYSTEM)
    Claim.objects.update(first_day=date(2026, 3, 16), last_day=date(2026, 3, 16))
    member = client_as(Role.PROVIDER_VIEWER)
    assert list(programmes.visible_to(member.user)) == [stored[16]]
    assert member.get(reverse("flex:programme", args=[stored[15].pk])).status_code == 404
