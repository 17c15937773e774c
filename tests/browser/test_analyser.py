from pathlib import Path

from playwright.sync_api import expect

from flex.access.roles import Role
from tests.factories.analysis import FILES, imported


def test_staff_import_offers_draw_curves_and_take_the_numbers(page, sign_in, user_with):
    for kind in ("prices", "units", "fuel", "co2"):
        imported(kind)
    sign_in(user_with(Role.DISPATCHER))
    page.locator("#menu summary", has_text="Reserves").click()
    page.get_by_role("link", name="Offer analyser").click()
    page.get_by_role("link", name="Import a file").click()
    file = {"name": "5-OferSec.csv", "mimeType": "text/csv", "buffer": FILES["offers"].encode()}
    page.set_input_files("[name=file]", file)
    page.get_by_role("button", name="Read the file").click()
    page.get_by_role("button", name="Store the file").click()
    page.locator("main").get_by_role("link", name="Offer analyser").click()

    expect(page.locator(".chart .legend")).to_have_count(3)
    page.get_by_role("checkbox", name="CARVAO").check()
    for label, value in (("First day", "9"), ("Last day", "9"), ("To period", "4")):
        page.get_by_label(label).fill(value)
    page.get_by_role("button", name="Show").click()
    legend = ["9\xa0Jan\xa02012, period 4", "Clearing price", "Marginal cost"]
    expect(page.locator(".legendtext")).to_have_text(legend)
    expect(page.get_by_role("cell", name="40.46")).to_be_visible()

    page.get_by_role("link", name="Correlation of offers").click()
    expect(page.locator(".heatmap-label", has_text="0.85")).to_have_count(2)
    with page.expect_download() as download:
        page.get_by_role("link", name="CSV").click()
    assert "RIO,0.85,,1.00" in Path(download.value.path()).read_text()
