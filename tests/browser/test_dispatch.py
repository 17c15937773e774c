from django.urls import reverse
from playwright.sync_api import expect

from flex.access.roles import Role
from tenders.dispatch.models import Instruction
from tests.factories.dispatch import unit_of_today
from tests.factories.tenders import a_zone

FITS = "document.documentElement.scrollWidth <= innerWidth"


def test_an_instruction_goes_from_the_desk_to_acceptance_on_a_phone(
    page, sign_in, user_with, provider
):
    unit_of_today(provider, code="BATTERY", zone=a_zone(name="Beja"))
    page.set_viewport_size({"width": 390, "height": 844})
    page.clock.install()
    sign_in(user_with(Role.DISPATCHER))
    page.goto(reverse("tenders:desk"))
    page.get_by_label("Zone").select_option(label="Beja")
    page.get_by_label("Power (kW)").fill("80")
    page.get_by_role("button", name="Propose units").click()
    expect(page.get_by_role("row", name="BATTERY")).to_contain_text("24.00")
    assert page.evaluate(FITS)
    page.get_by_role("button", name="Confirm and issue").click()
    expect(page.locator(".board-row")).to_contain_text("Sent")
    assert page.evaluate(FITS)
    dispatchers_cookies = page.context.cookies()

    page.context.clear_cookies()
    sign_in(user_with(Role.PROVIDER_OPERATOR))
    page.get_by_role("link", name="Accept or decline BATTERY-01").click()
    expect(page.locator("#expected")).to_contain_text("Provisional")
    expect(page.locator("#expected tbody tr").first).to_contain_text("112.0 to")
    assert page.evaluate(FITS)
    accept = page.get_by_role("button", name="Accept", exact=True)
    expect(accept).to_be_in_viewport(ratio=1)
    accept.click()
    expect(page.get_by_text("You accepted it.")).to_be_visible()
    expect(page.locator("#expected")).to_contain_text("Provisional")
    assert Instruction.objects.get().acknowledged_at

    page.context.add_cookies(dispatchers_cookies)
    page.goto(reverse("tenders:board"))
    expect(page.locator(".board-row")).to_contain_text("Accepted")
    Instruction.objects.update(declined=True)
    page.clock.fast_forward(10_000)
    expect(page.locator("#board")).to_contain_text("80 kW is not covered")
