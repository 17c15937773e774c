from playwright.sync_api import expect

from flex.access.roles import Role
from flex.metering.models import MeterImport
from tests.flex.metering.test_upload_pages import CPE, WITHOUT_CPE


def test_staff_upload_answer_and_store_a_file_on_a_phone_in_portuguese(page, sign_in, user_with):
    page.set_viewport_size({"width": 375, "height": 700})
    sign_in(user_with(Role.SETTLER))
    page.get_by_role("button", name="Português").click()
    expect(page.get_by_role("heading", name="Hoje")).to_be_visible()
    page.wait_for_load_state()
    page.get_by_role("button", name="Menu").click()
    page.locator("#menu summary", has_text="Dados").click()
    page.get_by_role("dialog").get_by_role("link", name="Carregar leituras").click()
    file = {"name": "março.csv", "mimeType": "text/csv", "buffer": WITHOUT_CPE.encode()}
    page.get_by_label("Ficheiro de leituras").set_input_files(file)
    page.get_by_role("button", name="Pré-visualizar o ficheiro").click()
    page.get_by_label("ponto de entrega").fill(CPE)
    page.keyboard.press("Enter")
    expect(page.get_by_role("cell", name="150,000")).to_be_visible()
    assert page.evaluate("document.documentElement.scrollWidth") == 375
    page.get_by_role("button", name="Guardar as leituras").dblclick()
    expect(page.get_by_role("status").first).to_contain_text("Leituras novas: 2")
    assert MeterImport.objects.get().source == "março.csv"
