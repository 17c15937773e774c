import json
import re

import pytest
from django.test import Client

from flex.access.roles import Role
from folga import security
from tests.conftest import PASSWORD, ROOT
from tests.folga.running import environment, folga

LOGIN = "/accounts/login/"
SITE = "https://flex.example.org"


def test_the_sites_address_is_all_that_a_safe_deployment_needs(tmp_path):
    script = """
import json
import re
from django.core.management import call_command
from django.test import Client
call_command("check", deploy=True, fail_level="WARNING")
client = Client(headers={"host": "flex.example.org"})
plain = client.get("/static/flex/mark.svg")
proxied = client.get("/static/flex/mark.svg", headers={"x-forwarded-proto": "https"})
print(json.dumps([plain["Location"], proxied.status_code, proxied["Strict-Transport-Security"]]))
"""
    env = environment(tmp_path, FOLGA_SITE_URL=SITE)
    result = folga("shell", "--no-imports", "-c", script, env=env)
    assert result.returncode == 0, result.stderr
    assert json.loads(result.stdout.splitlines()[-1]) == [
        f"{SITE}/static/flex/mark.svg",
        200,
        "max-age=31536000; includeSubDomains; preload",
    ]


@pytest.mark.parametrize(
    ("hosts", "url", "published"),
    [
        (None, "", False),
        (None, "http://127.0.0.1:8117", False),
        (None, "http://[::1]:8000", False),
        (None, "http://flex.example.org", True),
        (None, "https://localhost", True),
        (["*"], "", True),
        (["localhost", "flex.example.org"], "", True),
    ],
)
def test_only_a_site_on_loopback_goes_without_https(hosts, url, published):
    assert security.is_published(hosts or security.default_hosts(url), url) == published


@pytest.mark.parametrize("url", ["/", LOGIN, "/no-such-page/", "/api/v1/assets/"])
def test_every_answer_has_a_policy_that_takes_only_the_sites_scripts_and_styles(client, db, url):
    policy = client.get(url)["Content-Security-Policy"]
    assert {"default-src 'none'", "script-src 'self'", "style-src 'self'"} <= set(
        policy.split("; ")
    )
    assert [word for word in policy.split() if "unsafe" in word] == ["'unsafe-hashes'"]


def test_no_template_has_an_inline_style_which_the_policy_would_refuse():
    pages = list((ROOT / "templates").rglob("*.html"))
    assert pages
    assert [page for page in pages if re.search(r"<style|\sstyle=", page.read_text())] == []


def test_the_policy_admits_the_operators_logo_and_tiles_and_no_other_host():
    images = ("/static/logo.svg", "https://{s}.tiles.example.org/{z}/{x}/{y}.png?key=1", "")
    allowed = security.content_policy(*images)["DIRECTIVES"]["img-src"]
    assert allowed == ["'self'", "data:", "blob:", "https://*.tiles.example.org"]


def signs_in(email, password=PASSWORD, **headers):
    form = {"login": email, "password": password}
    return Client().post(LOGIN, form, headers=headers).status_code == 302


def test_no_change_of_address_or_host_earns_more_guesses_at_an_account(user_with, settings):
    settings.FOLGA_PROXY_COUNT = 1
    email = user_with().email
    for n in range(1, 6):
        assert not signs_in(email, "wrong", host=f"localhost:{n}", x_forwarded_for=f"192.0.2.{n}")
    assert not signs_in(email, host="localhost:6", x_forwarded_for="192.0.2.6")


@pytest.mark.parametrize("proxies", [0, 1])
def test_an_address_that_guesses_is_paused_whatever_it_claims(user_with, settings, proxies):
    settings.FOLGA_PROXY_COUNT = proxies
    email = user_with().email
    for n in range(10):
        signs_in(f"{n}@example.org", "wrong", x_forwarded_for=f"198.51.100.{n}, 192.0.2.1:{n}")
    assert not signs_in(email, x_forwarded_for="198.51.100.99, 192.0.2.1")
    assert signs_in(email, x_forwarded_for="192.0.2.2") == bool(proxies)


def test_past_the_rate_a_person_is_told_to_wait_and_others_are_not(client_as, settings):
    settings.FOLGA_PAGE_RATE = "2/hour"
    hasty, other = client_as(Role.PROVIDER_VIEWER), client_as(Role.PROVIDER_VIEWER)
    *served, refused = (hasty.get("/") for _ in range(3))
    assert [page.status_code for page in served] == [200, 200]
    assert (refused.status_code, "Wait a few minutes" in refused.text) == (429, True)
    assert 0 < int(refused["Retry-After"]) <= 3600
    assert other.get("/").status_code == 200
    assert [Client().get(LOGIN).status_code for _ in range(3)] == [200, 200, 429]
    assert Client().get("/api/v1/assets/").status_code == 401
