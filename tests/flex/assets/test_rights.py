import re
from datetime import date

import pytest
from django.urls import reverse

from flex.access.roles import SYSTEM, Role
from flex.assets.claims.operations import HeldByAnother, confirm_claims, end_right
from flex.assets.models import Asset, Claim
from flex.assets.registration import claim_again, register_assets
from flex.assets.rights import holds
from flex.assets.rules import cpe_for
from flex.calendar.rules import ALL_DAYS, Days
from flex.notifications.models import Notice
from tests.factories.assets import CPE, FORM, NOW, registered, shops

MARCH = Days(date(2026, 3, 1), date(2026, 3, 31))
APRIL = Days(date(2026, 4, 1), date(2026, 4, 30))
CONFIRM = {"decision": "confirm", "first_day": "2026-03-01", "last_day": "2026-03-31"}


def confirm(asset, days):
    confirm_claims(claims=asset.claims.all(), days=days, by=SYSTEM)


def test_a_right_holds_only_on_its_confirmed_days(provider, member, reviewer):
    asset = registered(provider)
    assert not holds(asset, MARCH)
    page = reverse("flex:claim", args=[asset.claims.get().pk])
    assert reviewer.post(page, CONFIRM).url == reviewer.post(page, CONFIRM).url
    assert holds(asset, MARCH)
    assert not holds(asset, Days(MARCH.first, APRIL.first))
    assert Notice.objects.filter(user=member.user).count() == 1


def test_a_false_claim_does_not_keep_the_true_holder_out(provider, rival, member):
    false = registered(rival)
    member.post(reverse("flex:asset_add"), FORM)
    confirm(provider.assets.get(), MARCH)
    assert holds(provider.assets.get(), MARCH)
    assert not holds(false, MARCH)


def test_a_cpe_that_another_holds_looks_like_any_other(provider, rival, member):
    confirm(registered(rival, name="Secret"), ALL_DAYS)

    def page(cpe):
        text = member.post(reverse("flex:asset_add"), FORM | {"cpe": cpe}, follow=True).text
        return re.sub(r'/assets/\d+|value="\w{64}"', "", text.replace(cpe, ""))

    assert page(CPE) == page(cpe_for(5))


def test_two_providers_hold_a_cpe_only_one_after_the_other(provider, rival):
    old, new = registered(rival), registered(provider)
    with pytest.raises(HeldByAnother):
        confirm_claims(claims=Claim.objects.all(), days=MARCH, by=SYSTEM)
    confirm(old, ALL_DAYS)
    with pytest.raises(HeldByAnother, match=CPE):
        confirm(new, APRIL)
    end_right(claim=old.claims.get(), last_day=MARCH.last, reason="Sold", by=SYSTEM)
    confirm(new, APRIL)
    assert [holds(one, days) for one in (old, new) for days in (MARCH, APRIL)] == [1, 0, 0, 1]


def test_rights_that_touch_become_one(provider):
    asset = registered(provider)
    confirm(asset, APRIL)
    claim_again(asset=asset, now=NOW, by=SYSTEM)
    confirm(asset, MARCH)
    assert asset.claims.get().days == Days(MARCH.first, APRIL.last)


def test_a_bulk_decision_takes_the_filtered_claims_that_the_page_knew(provider, rival, reviewer):
    registered(rival)
    seen = register_assets(provider=provider, descriptions=shops(60), now=NOW, by=SYSTEM)
    page = f"{reverse('flex:claims')}?provider={provider.pk}"
    newest = reviewer.get(page).context["form"]["newest"].value()
    registered(provider, cpe=cpe_for(9))
    reviewer.post(page, CONFIRM | {"scope": "all", "newest": newest})
    assert set(Asset.objects.filter(claims__status="confirmed")) == set(seen)


def test_ticked_claims_are_refused_only_with_a_reason(provider, member, reviewer):
    one, other = register_assets(provider=provider, descriptions=shops(2), now=NOW, by=SYSTEM)
    form = {"decision": "refuse", "scope": "ticked", "newest": 10**8, "claims": one.claims.get().pk}
    assert f'aria-label="{one.cpe}" checked' in reviewer.post(reverse("flex:claims"), form).text
    reviewer.post(reverse("flex:claims"), form | {"reason": "No mandate"})
    assert [asset.claims.get().status for asset in (one, other)] == ["refused", "waiting"]
    assert "No mandate" in member.get(reverse("flex:asset", args=[one.pk])).text


def test_a_planned_asset_gets_its_cpe_and_exists_only_once_confirmed(provider, client_as):
    asset = registered(provider, cpe="", planned=True)
    client = client_as(Role.PROVIDER_ADMINISTRATOR)
    client.post(reverse("flex:asset_connect", args=[asset.pk]), {"cpe": CPE})
    assert Asset.objects.values_list("cpe", "planned").get() == ("", True)
    confirm(asset, MARCH)
    assert Asset.objects.values_list("cpe", "planned").get() == (CPE, False)
