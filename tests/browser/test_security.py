from playwright.sync_api import expect

from flex.access.roles import Role
from tests.conftest import PASSWORD
from tests.factories.mfa import code_for


def test_staff_set_up_an_app_and_later_sign_in_by_recovery_code(page, sign_in, user_with, settings):
    settings.FOLGA_STAFF_MFA = True
    user = user_with(Role.DISPATCHER)
    sign_in(user)
    page.fill("[name=password]", PASSWORD)
    with page.expect_navigation():
        page.keyboard.press("Enter")
    assert page.get_by_alt_text("QR code").evaluate("image => image.naturalWidth") > 0
    page.get_by_label("Verification code").fill(code_for(page.inner_text("#secret")))
    page.keyboard.press("Enter")
    recovery = page.locator("#codes li").first.inner_text()
    page.context.clear_cookies()
    sign_in(user)
    page.get_by_label("Verification code").fill(recovery)
    page.keyboard.press("Enter")
    expect(page.get_by_role("button", name="Account")).to_be_visible()


def test_the_api_reference_works_under_the_content_policy(page):
    page.goto("/api/v1/docs/")
    page.locator(".opblock-summary-control").first.click()
    expect(page.locator(".responses-wrapper").first).to_be_visible()
