from playwright.sync_api import expect

from flex.access.roles import Role
from tests.conftest import PASSWORD
from tests.factories.accounts import CONTACT, NIF, mails_to, some_terms

ADDRESS = "new@example.org"


def test_a_visitor_signs_up_applies_on_a_phone_and_is_approved(page, sign_in, user_with):
    some_terms()
    reviewer = user_with(Role.REVIEWER)
    page.set_viewport_size({"width": 390, "height": 800})
    page.goto("/")
    page.get_by_role("link", name="Become a provider").click()
    page.get_by_label("E-mail address").fill(ADDRESS)
    page.get_by_label("New password").fill(PASSWORD)
    page.get_by_label("Repeat the password").fill(PASSWORD)
    page.keyboard.press("Enter")
    expect(page.get_by_role("heading", name="Check your e-mail")).to_be_visible()
    page.goto(mails_to(ADDRESS).get().url)
    page.get_by_role("button", name="This address is mine").click()

    page.get_by_role("link", name="Apply to be a provider").click()
    for name, value in {"name": "Frio do Norte", "nif": NIF, **vars(CONTACT)}.items():
        page.fill(f"main [name={name}]", value)
    for label in ("Has a site connected", "I declare", "I consent", "I have read"):
        page.get_by_label(label).check()
    assert page.evaluate("document.documentElement.scrollWidth") <= 390
    page.get_by_role("button", name="Send the application").click()
    expect(page.get_by_role("heading", name="Your application is under review")).to_be_visible()

    page.context.clear_cookies()
    sign_in(reviewer)
    page.get_by_role("link", name="Frio do Norte").click()
    page.get_by_role("button", name="Approve the application").click()
    expect(page.get_by_role("heading", name="People with access")).to_be_visible()
    assert mails_to(ADDRESS).last().subject_text == "Your application was approved"
