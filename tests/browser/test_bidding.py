from datetime import date, timedelta
from decimal import Decimal

import pytest
from django.urls import reverse
from django.utils import timezone
from playwright.sync_api import expect

from flex.access.roles import Role
from tenders.bids.models import Bid
from tests.factories.tenders import a_lot, a_tender, many_assets

pytestmark = pytest.mark.django_db(transaction=True)


def test_a_bid_of_more_assets_than_a_request_has_fields_shows_its_exact_total(
    page, sign_in, user_with, provider
):
    tender = a_tender(deadline=timezone.now() + timedelta(days=1))
    lot = a_lot(tender, last_day=date(2099, 1, 1), activation_probability=Decimal("0.1234"))
    many_assets(provider, 600)
    sign_in(user_with(Role.PROVIDER_OPERATOR))
    page.goto(reverse("tenders:new-bid", args=[lot.pk]))
    page.fill("[data-search]", "shop 059")
    page.click("[data-choose=all]")
    expect(page.locator("#bid-power")).to_have_text("220")  # 0059, and 0590 to 0599.
    page.fill("[data-search]", "")
    page.click("[data-choose=all]")
    page.fill("[name=availability_price]", "12,1")
    page.fill("[name=utilisation_price]", "0.000001")
    total = "6,050.000004936"  # 12.1 × 500 + 0.1234 × 40 × 0.000001
    expect(page.locator("#bid-total")).to_have_text(total)
    page.dblclick("text=Submit the bid")
    expect(page.locator(".figures")).to_contain_text(total)
    assert Bid.objects.get().power_w == 12_000_000
