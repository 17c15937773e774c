"""E-mails and webhooks. The only servers are this file's own, on the loopback interface."""

import json
import socketserver
import threading
from contextlib import contextmanager
from datetime import timedelta

import pytest
from django.core import mail
from django.urls import reverse
from django_q.models import OrmQ

from flex.access.roles import SYSTEM, Role
from flex.jobs import queue
from flex.notifications.jobs import send_due_emails
from flex.notifications.models import Email
from flex.notifications.operations import remember_language
from flex.providers.models import Provider
from flex.webhooks import calling
from flex.webhooks.jobs import send_to_endpoint
from flex.webhooks.models import Delivery, Endpoint
from tenders.dispatch import errors, operations
from tenders.dispatch.models import Instruction
from tests.factories.dispatch import NOON, answer, at, between, issue
from tests.settlement.pages.site import unit

SECRET = "whsec_" + "A" * 43 + "="


def endpoint_of(provider, url="https://hooks.test/in"):
    return Endpoint.objects.create(provider=provider, url=url, secret=SECRET)


class Silent(socketserver.StreamRequestHandler):
    def handle(self):
        self.server.connections += 1


@contextmanager
def dead_server():
    """It hangs up on everyone, and counts them."""
    with socketserver.TCPServer(("127.0.0.1", 0), Silent) as server:
        server.connections = 0
        threading.Thread(target=server.serve_forever, args=[0.01]).start()
        try:
            yield server
        finally:
            server.shutdown()


def test_every_change_is_one_event_with_its_version_for_its_own_provider_alone(provider):
    own, _ = endpoint_of(provider), endpoint_of(Provider.objects.create(name="Rival"))
    first = answer(answer(issue(unit(provider))))
    operations.amend_instruction(instruction=first, power_w=40_000, now=at("18:05"), by=SYSTEM)
    operations.cease_instruction(instruction=first, now=at("18:20"), by=SYSTEM)
    second = answer(issue(first.contract, between("19:00", "20:00")), False)
    operations.cancel_instruction(instruction=second, now=NOON, by=SYSTEM)
    with pytest.raises(errors.AlreadyBooked):
        issue(first.contract)
    events = [json.loads(one.body) for one in Delivery.objects.order_by("pk")]
    assert own.deliveries.count() == len(events)
    assert [(one["type"], one["data"]["version"]) for one in events] == [
        ("instruction.issued", 1),
        ("instruction.accepted", 2),
        ("instruction.amended", 3),
        ("instruction.ceased", 4),
        ("instruction.issued", 1),
        ("instruction.declined", 2),
        ("instruction.cancelled", 3),
    ]
    assert events[3]["data"]["steps"] == [
        {"start": "2026-03-16T18:00:00Z", "end": "2026-03-16T18:15:00Z", "power_kw": "100.000"},
        {"start": "2026-03-16T18:15:00Z", "end": "2026-03-16T18:30:00Z", "power_kw": "40.000"},
    ]


def test_those_who_can_answer_get_an_email_in_their_language(provider, user_with):
    english, portuguese = user_with(Role.PROVIDER_OPERATOR), user_with(Role.PROVIDER_ADMINISTRATOR)
    remember_language(english, "en")
    user_with(Role.PROVIDER_VIEWER)
    user_with(Role.PROVIDER_OPERATOR, Provider.objects.create(name="Rival"))
    sent = issue(unit(provider), power_w=62_500)
    send_due_emails()
    letters = {one.to[0]: one for one in mail.outbox}
    assert letters.keys() == {english.email, portuguese.email}
    assert "inject more by 62.5 kW" in letters[english.email].body
    assert "aumentar a injeção em 62,5 kW" in letters[portuguese.email].body
    assert reverse("tenders:instruction", args=[sent.pk]) in letters[english.email].body


@pytest.fixture
def dispatch(provider, client_as, user_with, time_machine, django_capture_on_commit_callbacks):
    """Issue an instruction by its page, with all that follows the commit."""
    time_machine.move_to(NOON)
    user_with(Role.PROVIDER_OPERATOR)
    form = {"contract": unit(provider).pk, "power_w": "100"}
    form |= {"start": "2026-03-16T18:00", "end": "2026-03-16T19:00"}

    def post():
        with django_capture_on_commit_callbacks(execute=True):
            response = client_as(Role.DISPATCHER).post(reverse("tenders:issue"), form)
        assert response.url == reverse("tenders:instruction", args=[Instruction.objects.get().pk])

    return post


def test_dead_servers_delay_no_request_and_lose_no_instruction(
    dispatch, provider, settings, monkeypatch, time_machine
):
    working_mail = settings.FOLGA_EMAIL_BACKEND
    with dead_server() as server:
        settings.FOLGA_EMAIL_BACKEND = "django.core.mail.backends.smtp.EmailBackend"
        settings.EMAIL_HOST, settings.EMAIL_PORT = server.server_address
        settings.FOLGA_WEBHOOK_NETWORKS = ["127.0.0.1"]
        monkeypatch.setattr(calling, "resolve", lambda host, port: ["127.0.0.1"])
        endpoint = endpoint_of(provider, f"http://hooks.test:{server.server_address[1]}/in")
        dispatch()
        assert (server.connections, OrmQ.objects.count()) == (0, 2)
        send_due_emails()
        send_to_endpoint(endpoint.pk)
        assert server.connections == 2
    for row in (Email.objects.get(), Delivery.objects.get()):
        assert (row.state, row.attempts) == ("waiting", 1)

    received = []
    settings.FOLGA_EMAIL_BACKEND = working_mail
    monkeypatch.setattr(calling, "post", lambda url, body, headers: received.append(body) or 204)
    time_machine.shift(timedelta(minutes=10))
    send_due_emails()
    send_to_endpoint(endpoint.pk)
    code = Instruction.objects.get().code
    assert [code in letter.subject for letter in mail.outbox] == [True]
    assert [json.loads(body)["data"]["code"] for body in received] == [code]


def test_a_dead_job_queue_leaves_the_messages_due_for_the_next_sweep(
    dispatch, provider, monkeypatch
):
    def refuse(path, args):
        raise ConnectionError("The broker is down")

    monkeypatch.setattr(queue, "_send", refuse)
    endpoint_of(provider)
    dispatch()
    assert Delivery.objects.get().due_at < at("12:05")
    send_due_emails()
    assert len(mail.outbox) == 1
