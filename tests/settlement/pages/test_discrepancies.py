from datetime import date
from decimal import Decimal

from django.urls import reverse

from flex.access.roles import SYSTEM, Role
from flex.assets.models import Claim
from flex.calendar.rules import quarter_at
from flex.programmes.operations import store_programme
from flex.programmes.rules import Source, Version
from tests.factories.programmes import plant
from tests.settlement.pages.site import at, figure_of, settle, text_of, unit, url


def declare(asset, source, sent, kw):
    start = quarter_at(at("2026-03-16 18:00"))
    version = Version(source, at(sent), start, 60, tuple(1000 * one for one in kw))
    store_programme(asset=asset, version=version, by=SYSTEM)


def forfeited(provider):
    """Return a unit that on 16 March declared 150 kW, for the market's 200, from 18:00 to 19:00."""
    asset = plant(provider)
    declare(asset, Source.REFERENCE, "2026-03-15 13:00", [200, 300, 400])
    declare(asset, Source.PROVIDER, "2026-03-15 14:00", [150, 300])
    contract = unit(provider, [asset])
    settle()
    return contract


def test_a_forfeited_day_links_to_both_programmes_side_by_side(provider, client_as):
    contract, client = forfeited(provider), client_as(Role.PROVIDER_VIEWER)
    address = url("discrepancy", contract.pk, "2026-03-16")
    assert address in client.get(url("unit-month", contract.pk, "2026-03")).text
    page = client.get(address)
    text, dates = text_of(page), "15 Mar 2026 14:00 15 Mar 2026 13:00"
    assert f"18:45 150.000 200.000 −50.000 {dates} ✗ Differed when sent" in text
    assert f"19:00 300.000 300.000 0.000 {dates} 19:15" in text
    assert "20:00 — 400.000 — — 15 Mar 2026 13:00 ✗ Nothing declared" in text
    figure = figure_of(page)
    assert [trace["y"][2 * 72] for trace in figure["data"]] == [150, 200]
    assert [(box["x0"], box["x1"]) for box in figure["layout"]["shapes"]] == [(72, 76), (80, 84)]


def test_a_day_without_a_discrepancy_has_no_such_page(provider, client_as):
    contract, client = forfeited(provider), client_as(Role.AUDITOR)
    for day in ("2026-03-17", "2026-02-30"):
        assert client.get(url("discrepancy", contract.pk, day)).status_code == 404


def test_outside_its_right_a_provider_is_not_shown_the_markets_power(provider, client_as, api_as):
    contract = forfeited(provider)
    Claim.objects.update(last_day=date(2026, 3, 15))
    pages = url("discrepancy", contract.pk, "2026-03-16"), url("unit-month", contract.pk, "2026-03")
    for role, sees in ((Role.PROVIDER_VIEWER, False), (Role.AUDITOR, True)):
        texts = [text_of(client_as(role).get(page)) for page in pages]
        assert [("against 200" in text) for text in texts] == [sees, sees]
        assert ("150.000 200.000" in texts[0]) == sees
    for owner, kw in ((provider, None), (None, 200)):
        answer = api_as(owner).get(reverse("folga_api:day_results"), {"forfeited": "true"})
        first = answer.json()["results"][0]["discrepancies"][0]["reference_kw"]
        assert (first and Decimal(first), "against 200" in answer.text) == (kw, bool(kw))
