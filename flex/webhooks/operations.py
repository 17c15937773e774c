import base64
import json
import secrets
from collections.abc import Iterable, Mapping
from datetime import datetime, timedelta

from django.core.serializers.json import DjangoJSONEncoder
from django.db import transaction
from django.utils import timezone

from flex.access.roles import Actor, Role, require
from flex.audit.operations import audit
from flex.calendar.rules import utc_text
from flex.errors import Message, Refusal, gettext_noop
from flex.jobs.outgoing import State
from flex.jobs.queue import enqueue_once
from flex.notifications.packing import pack
from flex.providers.models import Provider
from flex.webhooks import calling
from flex.webhooks.jobs import TEST_EVENT, send_to_endpoint
from flex.webhooks.models import Delivery, Endpoint
from flex.webhooks.rules import SECRET_PREFIX, target_of

MAX_ENDPOINTS = 5
OVERLAP = timedelta(hours=24)


class EndpointNotAdded(Refusal):
    pass


class AlreadyRotated(Refusal):
    pass


class CannotSend(Refusal):
    pass


def publish(*, provider_id: int, event: str, payload: Mapping[str, object]) -> None:
    """Queue a call to each of a provider's enabled endpoints, in the caller's transaction."""
    endpoints = Endpoint.objects.filter(provider_id=provider_id, enabled=True)
    _queue(endpoints.values_list("pk", flat=True), event, payload, timezone.now())


def _queue(ids: Iterable[int], event: str, payload: Mapping[str, object], now: datetime) -> None:
    envelope = {"type": event, "timestamp": utc_text(now), "data": payload}
    body = json.dumps(envelope, cls=DjangoJSONEncoder, separators=(",", ":"))
    for endpoint_id in ids:
        Delivery.objects.create(endpoint_id=endpoint_id, event=event, body=body, due_at=now)
        enqueue_once(send_to_endpoint, endpoint_id)


def add_endpoint(*, provider_id: int, url: str, by: Actor) -> Endpoint:
    require(by, Role.PROVIDER_ADMINISTRATOR, provider_id=provider_id)
    calling.checked_addresses(target_of(url))  # A look-up may be slow, so it holds no lock.
    with transaction.atomic():
        provider = Provider.objects.select_for_update().get(pk=provider_id)
        if provider.status != Provider.Status.APPROVED:
            raise EndpointNotAdded(gettext_noop("Only an approved provider can add an endpoint."))
        present = Endpoint.objects.filter(provider=provider).values_list("url", flat=True)
        if url in present:
            raise EndpointNotAdded(gettext_noop("This address is already one of your endpoints."))
        if len(present) >= MAX_ENDPOINTS:
            template = gettext_noop("A provider may have %(limit)s endpoints. Remove one first.")
            raise EndpointNotAdded(template, limit=MAX_ENDPOINTS)
        endpoint = Endpoint.objects.create(provider=provider, url=url, secret=_new_secret())
        audit("webhook.added", by=by, subject=endpoint, **_named(endpoint))
    return endpoint


def _new_secret() -> str:
    return SECRET_PREFIX + base64.b64encode(secrets.token_bytes(32)).decode()


def _named(endpoint: Endpoint) -> dict[str, str]:
    return {"host": endpoint.host, "provider": endpoint.provider.name}


def _locked(endpoint: Endpoint, by: Actor) -> Endpoint:
    require(by, Role.PROVIDER_ADMINISTRATOR, provider_id=endpoint.provider_id)
    return Endpoint.objects.select_for_update().get(pk=endpoint.pk)


@transaction.atomic
def rotate_secret(*, endpoint: Endpoint, version: str, now: datetime, by: Actor) -> Endpoint:
    """`version` is the one that the caller saw, so that a reload cannot end the overlap."""
    endpoint = _locked(endpoint, by)
    if version != endpoint.secret_version:
        raise AlreadyRotated(
            gettext_noop("The secret has already been replaced. If you lack it, replace it again.")
        )
    endpoint.former_secret, endpoint.former_secret_until = endpoint.secret, now + OVERLAP
    endpoint.secret = _new_secret()
    endpoint.save()
    audit("webhook.rotated", by=by, subject=endpoint, **_named(endpoint))
    return endpoint


@transaction.atomic
def switch_endpoint(*, endpoint: Endpoint, enabled: bool, by: Actor) -> None:
    """Disabling gives up the calls that wait, so that enabling sends nothing stale."""
    endpoint = _locked(endpoint, by)
    if endpoint.enabled == enabled:
        return
    endpoint.enabled = enabled
    endpoint.save()
    if enabled:
        audit("webhook.enabled", by=by, subject=endpoint, **_named(endpoint))
        return
    cause = pack(Message(gettext_noop("The endpoint was disabled.")))
    waiting = endpoint.deliveries.filter(state=State.WAITING)
    waiting.update(state=State.FAILED, due_at=None, error=cause)
    audit("webhook.disabled", by=by, subject=endpoint, **_named(endpoint))


@transaction.atomic
def remove_endpoint(*, endpoint: Endpoint, by: Actor) -> None:
    endpoint = _locked(endpoint, by)
    audit("webhook.removed", by=by, subject=endpoint, **_named(endpoint))
    endpoint.delete()


@transaction.atomic
def send_test(*, endpoint: Endpoint, now: datetime, by: Actor) -> None:
    endpoint = _locked(endpoint, by)
    if not endpoint.enabled:
        raise CannotSend(gettext_noop("Enable the endpoint first."))
    recent = endpoint.deliveries.filter(event=TEST_EVENT, created_at__gt=now - timedelta(minutes=1))
    if recent.exists():
        raise CannotSend(gettext_noop("A test was sent less than a minute ago. Wait a moment."))
    _queue([endpoint.pk], TEST_EVENT, {}, now)
