"""A real Chromium on the live site. Any console error or outside request fails the test."""

import os
import shutil

import pytest
from django.db import connections
from playwright.sync_api import expect, sync_playwright

from tests.conftest import PASSWORD

CHROMIUM = next(filter(None, map(shutil.which, ["chromium", "chromium-browser"])), None)
FLAGS = ["--disable-gpu", "--disable-quic", "--disable-background-networking"]
expect.set_options(timeout=30_000)


@pytest.fixture
def page(live_server, monkeypatch):
    """A Playwright page in English; `page.goto` takes the site's paths."""
    if not CHROMIUM:
        if os.environ.get("FOLGA_TEST_SERVICES"):
            pytest.fail("Chromium is not on the PATH")
        pytest.skip("Chromium is not on the PATH")
    # Playwright keeps an event loop running, which Django would take for asynchronous code.
    monkeypatch.setenv("DJANGO_ALLOW_ASYNC_UNSAFE", "1")
    faults = []

    def refuse(route):
        faults.append(f"outside request: {route.request.url}")
        route.abort()

    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=CHROMIUM, args=FLAGS)
        context = browser.new_context(base_url=live_server.url, locale="en-GB")
        context.route(lambda url: not url.startswith(f"{live_server.url}/"), refuse)
        context.on("console", lambda line: line.type == "error" and faults.append(line.text))
        context.on("weberror", lambda error: faults.append(str(error.error)))
        yield context.new_page()
        browser.close()
        connections.close_all()  # Under the event loop, the test had a connection of its own.
    assert faults == []


@pytest.fixture
def sign_in(page):
    """Sign a user from `user_with` in, through the form."""

    def as_user(user):
        page.goto("/accounts/login/")
        page.fill("[name=login]", user.email)
        page.fill("[name=password]", PASSWORD)
        with page.expect_navigation():
            page.keyboard.press("Enter")

    return as_user
