from datetime import timedelta

from django.utils import timezone
from playwright.sync_api import expect

from flex.access.roles import Role
from flex.calendar.rules import day_at
from tenders.reserves.band.auctions import clearing
from tenders.reserves.band.auctions.models import BandAuction
from tests.factories import band


def test_a_band_auction_goes_from_its_call_to_its_result(
    page, sign_in, user_with, provider, monkeypatch
):
    monkeypatch.setattr(clearing, "enqueue", lambda job: job())  # In place of the worker.
    staff, bidder = user_with(Role.DISPATCHER), user_with(Role.PROVIDER_OPERATOR)
    band.consumer(provider, code="MILL")
    now, today = timezone.now(), day_at(timezone.now())

    def become(user, address):
        page.context.clear_cookies()
        sign_in(user)
        page.goto(address)

    become(staff, "/tenders/reserves/band/auctions/")
    page.get_by_role("link", name="Call an auction").click()
    page.get_by_label("Name").fill("Winter band")
    page.get_by_label("Deadline for offers").fill(f"{today + timedelta(25)}T17:00")
    period = page.get_by_role("group", name="Delivery period 1", exact=True)
    period.get_by_label("First day").fill(str(today + timedelta(60)))
    period.get_by_label("Last day").fill(str(today + timedelta(150)))
    period.get_by_label("Need (MW)").fill("8")
    period.get_by_label("Reserve price").fill("20")
    page.get_by_role("button", name="Call an auction").click()
    expect(page.get_by_role("heading", name="Winter band")).to_be_visible()
    auction = page.url

    become(bidder, auction)
    page.get_by_role("link", name="Offer for MILL").click()
    blocks = [("6", "Price", "10"), ("4", "Discount", "7.50"), ("2", "Price", "25")]
    for number, (mw, label, value) in enumerate(blocks, start=1):
        block = page.get_by_role("group", name=f"Block {number}", exact=True)
        block.get_by_label("Power").fill(mw)
        block.get_by_label(label).fill(value)
    page.get_by_role("button", name="Send the offer").click()
    expect(page.get_by_text("block 3 was refused. Above the reserve price")).to_be_visible()

    become(staff, auction)
    expect(page.locator("main")).not_to_contain_text("MILL")
    BandAuction.objects.update(called_at=now - timedelta(25), deadline=now)
    page.reload()
    page.get_by_role("link", name="Clear the auction").click()
    page.get_by_role("button", name="Clear the auction").click()
    expect(page.get_by_text("Result known")).to_be_visible()

    become(bidder, auction)
    expect(page.locator(".figures")).to_contain_text("12.50")
    expect(page.get_by_role("row", name="BRR-")).to_contain_text("100.00")  # 8 MW at 12.50 €.
    expect(page.locator(".js-plotly-plot")).to_be_visible()
