import base64
import hmac
import json
from datetime import timedelta
from decimal import Decimal

import pytest
from django.urls import reverse
from django.utils import timezone
from django_q.models import OrmQ

from flex.access.roles import SYSTEM, Role
from flex.jobs import q_runner
from flex.providers.models import Provider
from flex.webhooks.jobs import send_due_deliveries, send_to_endpoint
from flex.webhooks.models import Delivery, Endpoint
from flex.webhooks.operations import add_endpoint, publish
from tests.flex.webhooks.conftest import status


@pytest.fixture
def endpoint(provider, receiver):
    return add_endpoint(provider_id=provider.pk, url=receiver.url, by=SYSTEM)


@pytest.fixture
def owner(client_as):
    return client_as(Role.PROVIDER_ADMINISTRATOR)


def announce(endpoint):
    payload = {"id": 7, "kw": Decimal("1.50")}
    publish(provider_id=endpoint.provider_id, event="instruction.issued", payload=payload)


def act(client, endpoint, action):
    url = reverse("flex:webhook_change", args=[endpoint.pk])
    return client.post(url, {"action": action}, follow=True)


def is_signed(call, secret):
    _, headers, body = call
    signed = f"{headers['webhook-id']}.{headers['webhook-timestamp']}.".encode() + body
    digest = base64.b64encode(hmac.digest(base64.b64decode(secret[6:]), signed, "sha256"))
    return f"v1,{digest.decode()}" in headers["webhook-signature"].split()


def test_an_event_reaches_its_own_provider_once_and_signed(
    endpoint, receiver, django_capture_on_commit_callbacks
):
    rival = Provider.objects.create(name="Rival", status="approved")
    add_endpoint(provider_id=rival.pk, url=receiver.url, by=SYSTEM)
    with django_capture_on_commit_callbacks(execute=True):
        announce(endpoint)
        send_due_deliveries()
    assert receiver.calls == []
    assert OrmQ.objects.count() == 2
    for job in OrmQ.objects.all():
        q_runner.run(*job.task["args"])
    [call] = receiver.calls
    assert is_signed(call, endpoint.secret)
    sent = json.loads(call[2])
    assert (sent["type"], sent["data"]) == ("instruction.issued", {"id": 7, "kw": "1.50"})


def test_a_failing_call_keeps_its_id_and_is_given_up_after_a_day(endpoint, receiver, time_machine):
    start = timezone.now()
    time_machine.move_to(start, tick=False)
    receiver.answer = status(500)
    announce(endpoint)
    while due_at := Delivery.objects.get().due_at:
        time_machine.move_to(due_at, tick=False)
        send_to_endpoint(endpoint.pk)
    assert timezone.now() - start == timedelta(minutes=1 + 2 + 4 + 8 + 16 + 32 + 23 * 60)
    assert len(receiver.calls) == 30
    assert len({headers["webhook-id"] for _, headers, _ in receiver.calls}) == 1


def test_a_server_that_hangs_up_is_called_once_and_gets_all_later(endpoint, receiver, time_machine):
    receiver.answer = lambda handler: None
    for _ in range(3):
        announce(endpoint)
    send_to_endpoint(endpoint.pk)
    assert len(receiver.calls) == 1
    receiver.answer = status(200)
    time_machine.move_to(timezone.now() + timedelta(minutes=1))
    send_to_endpoint(endpoint.pk)
    assert Delivery.objects.filter(state="delivered").count() == 3


def test_a_name_that_turns_private_is_not_called(endpoint, receiver, settings, owner):
    settings.FOLGA_WEBHOOK_NETWORKS = []
    Endpoint.objects.update(url=receiver.url.replace("http:", "https:"))
    announce(endpoint)
    send_to_endpoint(endpoint.pk)
    assert receiver.calls == []
    log = owner.get(reverse("flex:webhook_deliveries")).text
    assert "hooks.test is not a public Internet address" in log
    assert "t0ken" not in log


def test_the_secret_is_shown_once_and_a_repeat_adds_nothing(owner, receiver):
    first, second = (owner.post(reverse("flex:webhooks"), {"url": receiver.url}) for _ in range(2))
    secret = Endpoint.objects.get().secret
    assert secret in first.text
    assert secret not in second.text
    assert "already one of your endpoints" in second.text


def test_both_secrets_sign_for_a_day_after_a_rotation(endpoint, receiver, owner, time_machine):
    new = act(owner, endpoint, "rotate").context["endpoint"].secret
    assert "already been replaced" in act(owner, endpoint, "rotate").text
    for hours in (23, 1):
        time_machine.move_to(timezone.now() + timedelta(hours=hours))
        announce(endpoint)
        send_to_endpoint(endpoint.pk)
    signed = [(is_signed(call, endpoint.secret), is_signed(call, new)) for call in receiver.calls]
    assert signed == [(True, True), (False, True)]


def test_a_disabled_endpoint_gets_nothing_then_or_later(endpoint, receiver, owner):
    announce(endpoint)
    act(owner, endpoint, "disable")
    announce(endpoint)
    act(owner, endpoint, "enable")
    act(owner, endpoint, "test")
    assert "less than a minute ago" in act(owner, endpoint, "test").text
    send_to_endpoint(endpoint.pk)
    assert [json.loads(body)["type"] for _, _, body in receiver.calls] == ["webhook.test"]
    act(owner, endpoint, "remove")
    assert not Endpoint.objects.exists()


def test_an_applicant_cannot_make_the_site_call_anyone(client_as, receiver):
    applicant = client_as(Role.PROVIDER_ADMINISTRATOR, Provider.objects.create(name="New"))
    page = applicant.post(reverse("flex:webhooks"), {"url": receiver.url})
    assert "Only an approved provider" in page.text
