from datetime import UTC, date, datetime

import pytest
import time_machine

from flex.access.roles import SYSTEM, Role
from flex.providers.operations import NotTrading, require_trading
from flex.terms.markup import as_html
from flex.terms.models import TermsVersion
from flex.terms.operations import InvalidTerms, TermsSuperseded, accept_terms
from tests.factories.accounts import NOW, some_terms, subjects_to

pytestmark = pytest.mark.django_db
MAY = date(2026, 5, 1)
MAY_BEGINS = datetime(2026, 4, 30, 23, tzinfo=UTC)


def test_trading_stops_at_lisbons_midnight_until_the_amendment_is_accepted(provider):
    accept_terms(provider=provider, version=some_terms(), now=NOW, by=SYSTEM)
    amendment = some_terms(applies_from=MAY)
    require_trading(provider, MAY_BEGINS.replace(hour=22, minute=59, second=59))
    with pytest.raises(NotTrading, match="version 2"):
        require_trading(provider, MAY_BEGINS)
    accept_terms(provider=provider, version=amendment, now=NOW, by=SYSTEM)
    require_trading(provider, MAY_BEGINS)


def test_members_are_told_and_see_a_banner_until_their_administrator_accepts(client_as, provider):
    owner, viewer = client_as(Role.PROVIDER_ADMINISTRATOR), client_as(Role.PROVIDER_VIEWER)
    some_terms()
    assert "01/04/2026" in subjects_to(viewer.user.email)[0]
    assert "The terms have changed" in viewer.get("/").text
    assert "Read and accept version 1" in owner.get("/").text
    for _ in range(2):
        owner.post("/terms/1/accept/")
    assert provider.acceptances.get().user == owner.user
    assert "The terms have changed" not in viewer.get("/").text


def test_a_replaced_version_stays_public_but_cannot_be_accepted(client, provider):
    first = some_terms(text_pt="O primeiro texto.")
    some_terms(applies_from=MAY, text_pt="O segundo texto.")
    with time_machine.travel(MAY_BEGINS):
        assert "O segundo texto." in client.get("/terms/").text
        assert "O primeiro texto." in client.get("/terms/1/").text
    with pytest.raises(TermsSuperseded):
        accept_terms(provider=provider, version=first, now=MAY_BEGINS, by=SYSTEM)


def test_terms_apply_neither_in_the_past_nor_before_the_last_version():
    with pytest.raises(InvalidTerms):
        some_terms(applies_from=date(2026, 3, 31))
    some_terms(applies_from=MAY)
    with pytest.raises(InvalidTerms):
        some_terms(applies_from=date(2026, 4, 30))


def test_a_preview_publishes_nothing_and_a_double_click_one_version(client_as):
    texts = dict.fromkeys(["text_pt", "text_en", "summary_pt", "summary_en"], "# Scope")
    form, staff = (
        {"number": 1, "applies_from": "2099-01-01", **texts},
        client_as(Role.ADMINISTRATOR),
    )
    assert "<h2>Scope</h2>" in staff.post("/terms/new/", form | {"preview": "yes"}).text
    assert not TermsVersion.objects.exists()
    assert [staff.post("/terms/new/", form).status_code for _ in range(2)] == [302, 200]
    assert TermsVersion.objects.count() == 1


def test_the_text_keeps_its_clause_numbers_and_can_run_or_load_nothing():
    html = as_html("1. a\n5. <script>b</script> ![c](/c.png) [d](javascript:e)")
    assert '<li value="5">&lt;script&gt;' in html
    assert "<img" not in html
    assert 'href="javascript' not in html
