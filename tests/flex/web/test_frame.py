import re

import pytest
from django.test import Client

from flex.access.roles import SYSTEM, Role
from flex.audit.operations import audit
from flex.web import views

pytestmark = pytest.mark.django_db


@pytest.mark.parametrize(
    ("preferred", "language"),
    [("", "pt-pt"), ("fr", "pt-pt"), ("pt-BR,en;q=0.5", "pt-pt"), ("en-US,pt;q=0.5", "en")],
)
def test_pages_are_in_portuguese_unless_the_browser_prefers_english(preferred, language):
    page = Client().get("/accounts/login/", headers={"accept-language": preferred})
    assert f'<html lang="{language}">' in page.text


def test_the_language_switch_outweighs_the_browser(client_as):
    client = client_as(Role.AUDITOR, language="en")
    page = client.post("/language/", {"language": "pt-pt", "next": "/"}, follow=True)
    assert "Terminar sessão" in page.text


def test_the_menu_and_the_panels_follow_the_role(client_as):
    settler, auditor, member = (
        client_as(role).get("/").text for role in (Role.SETTLER, Role.AUDITOR, Role.PROVIDER_VIEWER)
    )
    assert ["Meter imports" in page for page in (settler, auditor, member)] == [True, True, False]
    assert ["Meter files" in page for page in (settler, auditor, member)] == [True, False, False]


@pytest.mark.parametrize(
    ("role", "path", "group"),
    [
        (Role.DISPATCHER, "/", "Operation"),
        (Role.ADMINISTRATOR, "/", "Administration"),
        (Role.PROVIDER_VIEWER, "/", "Market"),
        (Role.SETTLER, "/assets/", "Market"),
    ],
)
def test_the_pages_own_group_is_open_or_else_the_roles(client_as, role, path, group):
    page = client_as(role).get(path).text
    assert re.findall(r'<details name="menu" open>\s*<summary[^>]*>(\w+)', page) == [group]


def test_an_auditor_is_told_where_to_start(client_as):
    assert "Who did what, and when" in client_as(Role.AUDITOR).get("/").text


def test_someone_with_no_role_is_told_whom_to_ask(client_as):
    assert "Your account has no role yet." in client_as().get("/").text


def test_only_the_demo_carries_its_banner(client, provider):
    assert "sintéticos" not in client.get("/accounts/login/").text
    audit("demo.created", by=SYSTEM, subject=provider)
    assert "sintéticos" in client.get("/accounts/login/").text


def test_the_operator_is_named_by_settings(client, settings):
    settings.FOLGA_OPERATOR_NAME = "Rede & Filhos"
    settings.FOLGA_OPERATOR_LOGO = "/static/operator/logo.svg"
    page = client.get("/accounts/login/").text
    assert "· Rede &amp; Filhos</title>" in page
    assert 'src="/static/operator/logo.svg"' in page


def test_each_kind_of_error_has_its_own_page(client_as, monkeypatch):
    client = client_as(Role.PROVIDER_VIEWER)
    assert "No access" in client.get("/readings/upload/").text
    assert "Page not found" in client.get("/nowhere/").text
    assert "O formulário expirou" in Client(enforce_csrf_checks=True).post("/language/").text
    assert client.get("/", headers={"host": "elsewhere.example"}).status_code == 400
    client.raise_request_exception = False
    monkeypatch.setattr(views, "panels_for", None)
    assert "Something went wrong" in client.get("/").text
