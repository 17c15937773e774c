"""The manual's two hooks, against stand-ins for the operator's systems."""

import sys
from datetime import UTC, datetime, timedelta
from types import ModuleType
from unittest.mock import Mock

import numpy as np
import pytest
import time_machine
from django.contrib.auth import get_user_model

from flex.access.roles import Role
from flex.errors import Message
from flex.jobs.outgoing import State
from flex.metering.models import MeterDay, MeterImport
from flex.metering.sources.jobs import fetch_from_sources
from flex.notifications.channels.jobs import send_due_messages
from flex.notifications.channels.models import ChannelMessage
from flex.notifications.models import Email
from flex.notifications.operations import email, forget, notify, remember_language
from tests.plugin.manual import snippets

pytestmark = pytest.mark.django_db
MIDNIGHT = datetime(2026, 3, 2, tzinfo=UTC)
NOW = MIDNIGHT + timedelta(days=1)
ROW = {"cpe": "PT0002000000000001BG", "start": MIDNIGHT, "import_w": 5000, "export_w": 0}
NEXT = ROW | {"start": MIDNIGHT + timedelta(minutes=15), "export_w": 7000}
NOTICE = {"subject": Message("The worker has stopped"), "body": Message("%(n)s", {"n": 1})}


@pytest.fixture
def company(monkeypatch, settings):
    company, hooks, named = Mock(), ModuleType("company.hooks"), {}
    monkeypatch.setitem(sys.modules, "company", company)
    monkeypatch.setitem(sys.modules, "company.hooks", hooks)
    monkeypatch.setattr(get_user_model(), "phone", "900 000 000", raising=False)
    exec("\n".join(snippets("hooks.py")), vars(hooks))
    exec(snippets("settings.py")[1], {}, named)
    for name, value in named.items():
        setattr(settings, name, value)
    return company


@pytest.fixture
def clock():
    with time_machine.travel(NOW, tick=False) as clock:
        yield clock


def fetch(company, *rows):
    company.head_end.received_after.return_value = rows
    fetch_from_sources()
    return company.head_end.received_after.call_args.args[0]


def watts():
    return np.frombuffer(MeterDay.objects.get().net_w, "<i4")[:2].tolist()


def test_a_source_is_asked_for_what_is_new_and_may_correct_it(company, clock):
    assert fetch(company, NEXT, ROW, ROW) is None
    assert watts() == [5000, -2000]
    assert MeterImport.objects.get().source == "company.hooks.readings"
    clock.shift(900)
    assert fetch(company, ROW | {"import_w": 5100}) == NOW
    assert fetch(company) == NOW + timedelta(minutes=15)
    assert (watts(), MeterImport.objects.count()) == ([5100, -2000], 2)


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"import_w": 1.5}, "not an integer"),
        ({"import_w": 2**31}, "2,000 MW"),
        ({"start": MIDNIGHT.replace(tzinfo=None)}, "no time zone"),
        ({"start": MIDNIGHT.replace(minute=5)}, "no quarter-hour"),
        ({"cpe": "PT0002000000000001XX"}, "check letters"),
        ({"import_w": 1}, "two values differ"),
    ],
)
def test_an_unfit_reading_stores_nothing_and_is_told_once(
    company, user_with, caplog, change, cause
):
    user_with(Role.SETTLER)
    for _ in range(2):
        assert fetch(company, ROW, ROW | change) is None
    assert cause in caplog.text
    assert not MeterDay.objects.exists()
    assert Email.objects.get().subject_text == "A source of meter data is failing"
    assert fetch(company, ROW, NEXT) is None
    assert watts() == [5000, -2000]


def test_a_channel_gets_each_notice_once_in_its_readers_language(company, user_with, settings):
    settings.FOLGA_SITE_URL = "https://example.org"
    users = [user_with(), user_with()]
    remember_language(users[1], "en")
    notify(users, **NOTICE, url="/runs/")
    email("invited@example.org", **NOTICE, url="/join/secret/")
    send_due_messages(), send_due_messages()
    assert [call.args[1] for call in company.gateway.send.call_args_list] == [
        "O processador de tarefas parou https://example.org/runs/",
        "The worker has stopped https://example.org/runs/",
    ]
    assert Email.objects.count() == 3
    forget(users[0])
    assert ChannelMessage.objects.count() == 1


def test_a_failing_channel_is_tried_again_with_one_key_for_a_day(company, user_with, clock):
    company.gateway.send.side_effect = TimeoutError
    notify([user_with()], **NOTICE)
    for seconds in (0, 59, 1, 24 * 3600, 24 * 3600):
        clock.shift(seconds)
        send_due_messages()
    keys = [call.kwargs["key"] for call in company.gateway.send.call_args_list]
    assert (len(keys), len(set(keys))) == (3, 1)
    assert ChannelMessage.objects.get().state == State.FAILED
