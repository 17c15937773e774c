"""Run by `test_switch.py` in a site of its own, since routes are gathered once in a process."""

import re
from importlib import import_module
from types import SimpleNamespace

from django.apps import apps
from django.conf import settings
from django.urls import get_resolver, reverse

from flex.access.roles import STAFF, Role
from flex.api.scopes import scopes_open_to
from flex.jobs.schedule import scheduled_jobs
from flex.web.navigation import Group, _declared
from folga.demo import STEPS


def views(patterns):
    for one in patterns:
        yield from views(one.url_patterns) if hasattr(one, "url_patterns") else [one.lookup_str]


def test_no_route_menu_entry_panel_scope_or_job_is_left():
    assert not settings.FOLGA_NATIONAL_MARKETS
    names = [
        *views(get_resolver().url_patterns),
        *(one.job for one in scheduled_jobs()),
        *(panel.items.__module__ for panel in _declared("PANELS")),
        *(scope for provider in (True, False) for scope in scopes_open_to(provider=provider)),
    ]
    assert "tenders.dispatch.desk_views.desk" in names
    assert [name for name in names if "reserves" in name] == []
    assert [entry for entry in _declared("ENTRIES") if entry.group == Group.RESERVES] == []


def test_the_demo_steps_that_use_the_national_markets_do_nothing(db):
    national = [step for step in STEPS if _uses_reserves(import_module(step.__module__))]
    assert national
    for step in national:
        step(SimpleNamespace())
    models = [model for model in apps.get_models() if ".reserves." in model.__module__]
    assert [model for model in models if model.objects.exists()] == []


def _uses_reserves(module):
    with open(module.__file__, encoding="utf-8") as file:
        return re.search(r"\.reserves\b|national_markets_on", file.read())


def test_the_local_pages_work_and_name_no_national_parameter(client_as):
    clients = [client_as(role) for role in (*STAFF, Role.PROVIDER_ADMINISTRATOR)]
    for client in clients:
        assert "/reserves/" not in client.get(reverse("flex:home")).text
    for entry in _declared("ENTRIES"):
        client = next((one for one in clients if entry.is_for(one.user)), None)
        assert not client or client.get(entry.url, follow=True).status_code == 200, entry.route
    page = clients[0].get(reverse("flex:parameters")).text
    assert "availability_notice_days" in page
    assert not re.search("brr_|secondary_|tertiary_", page)
    assert clients[0].get(reverse("flex:parameter", args=["brr_most_blocks"])).status_code == 404
    paths = clients[0].get(reverse("folga_api:schema"), {"format": "json"}).json()["paths"]
    assert paths
    assert [path for path in paths if "reserves" in path] == []
