from playwright.sync_api import expect

from flex.access.roles import Role
from tests.settlement.pages.site import factory_call, settle


def test_a_provider_goes_from_its_earnings_to_the_days_behind_a_payment(
    page, sign_in, user_with, provider
):
    instruction = factory_call(provider)
    settle()
    sign_in(user_with(Role.PROVIDER_VIEWER))
    page.locator("#menu summary", has_text="Settlement").click()
    page.get_by_role("link", name="Earnings", exact=True).click()
    expect(page.locator(".chart .bars .point")).to_have_count(2)
    page.get_by_role("link", name=instruction.contract.code, exact=True).click()
    page.set_viewport_size({"width": 390, "height": 800})
    page.get_by_role("link", name="16 Mar 2026 18:00").click()
    expect(page.get_by_text("This instruction earned €25.46.")).to_be_visible()
    expect(page.locator(".chart .legend")).to_contain_text("60–140 % of the request")
    page.get_by_text("Each day’s readings").click()
    expect(page.locator("mark")).to_have_text("*480.000")
    assert page.evaluate("document.documentElement.scrollWidth") == 390
