"""Runs inside the host project, with its settings. It prints what it saw, as JSON."""

import gc
import io
import json
import re
import sys

import django

sys.modules["allauth"] = sys.modules["folga"] = None  # Importing either now fails.
gc.set_threshold(50_000, 20, 20)
django.setup()

from django.contrib.auth import get_user_model  # noqa: E402
from django.contrib.staticfiles import finders  # noqa: E402
from django.core.management import call_command  # noqa: E402
from django.test import Client  # noqa: E402
from django.urls import NoReverseMatch, reverse  # noqa: E402
from django.utils import timezone  # noqa: E402

from flex.access.checks import folga_routes  # noqa: E402
from flex.access.models import STAFF, Member, Role, StaffRole  # noqa: E402
from flex.access.roles import SYSTEM  # noqa: E402
from flex.api.operations import create_client  # noqa: E402
from flex.api.scopes import Scope  # noqa: E402
from flex.providers.models import Provider  # noqa: E402

PASSWORD = "the host's own password"


def run(*arguments):
    call_command(*arguments, stdout=(out := io.StringIO()), stderr=io.StringIO())
    return out.getvalue()


def person(badge):
    user = get_user_model()(badge=badge, mail=f"{badge}@example.org")
    user.set_password(PASSWORD)
    user.save()
    return user


def signed_in(badge):
    client = Client()
    assert client.post("/door/", {"username": badge, "password": PASSWORD}).status_code == 302
    return client


def plain_pages():
    for name, _ in folga_routes():
        try:
            yield reverse(name)
        except NoReverseMatch:
            continue


def crawl(client):
    """Open each page that takes no id, and one of each kind that those lead to."""
    waiting, kinds, pages = list(plain_pages()), set(), {}
    for url in waiting:
        if (kind := re.sub(r"\d+", "0", url)) not in kinds:
            kinds.add(kind)
            answer = client.get(url)
            pages[url] = answer.status_code
            is_page = not answer.streaming and "html" in answer.get("Content-Type", "")
            found = re.findall(r'(?:href|src|action)="(/[^"?#]*)', answer.text if is_page else "")
            links.update(found)
            waiting += [link for link in found if link.startswith("/market/")]
    return pages


def through_the_api():
    scopes = [Scope("assets:read")]
    api, secret = create_client(
        name="S", provider=None, scopes=scopes, now=timezone.now(), by=SYSTEM
    )
    form = {"grant_type": "client_credentials", "client_id": api.client_id, "client_secret": secret}
    token = Client().post("/market/oauth/token/", form).json()["access_token"]
    return Client().get("/market/api/v1/assets/", headers={"authorization": f"Bearer {token}"}).text


links = set()
for command in json.loads(sys.argv[1]):
    if command[0] == "appoint_administrator":
        maria = person(command[1])
    run(*command)
run("load_case", sys.argv[2])
settled = json.loads(run("settle", "--json"))
appointed = [row.role for row in StaffRole.objects.filter(user=maria)]
for role in STAFF:
    StaffRole.objects.get_or_create(user=maria, role=role)
Member.objects.create(
    user=person("owner"), provider=Provider.objects.get(), role=Role.PROVIDER_ADMINISTRATOR
)
person("stranger")
clients = {
    "visitor": Client(),
    **{name: signed_in(name) for name in ("stranger", "owner", "maria")},
}
pages = {name: crawl(client) for name, client in clients.items()}
static = {link.removeprefix("/static/") for link in links if link.startswith("/static/")}
seen = {
    "settled": settled,
    "recomputed": json.loads(run("recompute", sys.argv[2], "--json")),
    "appointed": appointed,
    "pages": pages,
    "outside": sorted(link for link in links if not link.startswith(("/market/", "/static/"))),
    "static": {name: bool(finders.find(name)) for name in static},
    "turned_away": Client().get(reverse("settlement:runs"))["Location"],
    "portuguese": Client().get("/market/", headers={"accept-language": "pt-PT"}).text,
    "api": through_the_api(),
}
print(json.dumps(seen))
