from playwright.sync_api import expect

from flex.access.roles import Role
from flex.zones.models import Zone
from tests.factories.tenders import a_lot, a_zone


def test_a_site_is_found_by_keyboard_and_a_zone_is_drawn_by_clicks(page, sign_in, user_with):
    a_lot(zone=a_zone(name="<b>Alentejo</b>"))
    page.goto("/find-a-zone/")
    page.locator(".map.picking").press("Enter")
    expect(page.get_by_text("The site is in the zone <b>Alentejo</b>.")).to_be_visible()

    sign_in(user_with(Role.ADMINISTRATOR))
    page.goto("/zones/new/")
    for x, y in [(100, 100), (300, 100), (300, 300), (200, 50)]:
        page.locator(".map.picking").click(position={"x": x, "y": y})
    page.get_by_role("button", name="Remove the last corner").click()
    page.get_by_label("Name", exact=True).fill("Triangle")
    page.get_by_role("button", name="Save the zone").click()
    expect(page.get_by_text("The zone was saved.")).to_be_visible()
    assert len(Zone.objects.get(name="Triangle").geometry["coordinates"][0]) == 4
