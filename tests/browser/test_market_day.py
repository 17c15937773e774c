from datetime import timedelta

from django.utils import timezone
from playwright.sync_api import expect

from flex.access.roles import Role
from flex.jobs import queue
from tenders.reserves.secondary.models import SecondaryRound
from tests.factories.market_days import a_reserve_unit


def test_a_market_day_goes_from_its_opening_to_its_result(
    page, sign_in, user_with, provider, monkeypatch
):
    monkeypatch.setattr(queue, "_send", queue.run)
    dispatcher, bidder = user_with(Role.DISPATCHER), user_with(Role.PROVIDER_OPERATOR)
    a_reserve_unit(provider, "ALTO1")

    def become(user):
        page.context.clear_cookies()
        sign_in(user)

    def press(name, role="button"):
        page.get_by_role("main").get_by_role(role, name=name).click()

    become(dispatcher)
    page.locator("#menu summary", has_text="Reserves").click()
    page.get_by_role("link", name="Market days").click()
    press("Open a market day", "link")
    page.get_by_label("Market day").fill(f"{timezone.now() + timedelta(days=3):%Y-%m-%d}")
    page.get_by_label("Length of a period").select_option("60")
    press("Continue")
    page.get_by_label("Need up, in every period").fill("60")
    page.get_by_label("Need down, in every period").fill("30")
    page.get_by_label("Minimum band").fill("10")
    press("Open the day")
    expect(page.get_by_text("Open for offers")).to_be_visible()

    become(bidder)
    press("Offer secondary band", "link")
    press("Offer band: ALTO1", "link")
    for row, numbers in enumerate([(40, 20, 10), (40, 20, 25), (10, 10, 5)]):
        page.select_option(f"[name=form-{row}-last]", "1")
        for name, number in zip(("up_mw", "down_mw", "price"), numbers, strict=True):
            page.fill(f"[name=form-{row}-{name}]", str(number))
    press("Send the offer")
    expect(page.get_by_text("Valid blocks: 2. Refused blocks: 1")).to_be_visible()
    expect(page.get_by_text("not in the proportion of the need")).to_be_visible()

    SecondaryRound.objects.update(deadline=timezone.now())
    become(dispatcher)
    press("Clear the secondary band", "link")
    press("Clear the auction")
    expect(page.locator(".figures")).to_contain_text("2,250.00")
    expect(page.locator(".chart .scatterlayer .trace").first).to_be_visible()
    press("Awards by unit", "link")
    expect(page.get_by_role("row", name="ALTO1")).to_contain_text("60.030.025.00")
