"""Making the calls that are due. Any number of workers may do so at once."""

from datetime import datetime, timedelta

from django.db.models import QuerySet
from django.utils import timezone

from flex.errors import Message, Refusal, gettext_noop
from flex.jobs.outgoing import State
from flex.jobs.queue import enqueue
from flex.notifications.packing import pack
from flex.webhooks import calling
from flex.webhooks.models import Delivery
from flex.webhooks.rules import signature

ATTEMPTS = 30
"""With the waits between them, a little over a day."""
TEST_EVENT = "webhook.test"
TURN = timedelta(seconds=15)
"""How long one endpoint may keep a worker before it goes to the back of the queue."""
KEPT_FOR = timedelta(days=90)


def send_due_deliveries() -> None:
    for endpoint_id in set(_due().values_list("endpoint_id", flat=True)):
        enqueue(send_to_endpoint, endpoint_id)


def send_to_endpoint(endpoint_id: int) -> None:
    """Call oldest first. A server that is down costs one timeout, however many calls wait."""
    until = timezone.now() + TURN
    mine = {"endpoint_id": endpoint_id}
    while delivery := _due().filter(**mine).select_related("endpoint").order_by("pk").first():
        if timezone.now() > until:
            enqueue(send_to_endpoint, endpoint_id)
            return
        if delivery.claim(timezone.now()) and (cause := _attempt(delivery)):
            for waiting in _due().filter(**mine).defer("body"):
                if waiting.claim(timezone.now()):
                    _fail(waiting, cause)
            return


def _due() -> QuerySet[Delivery]:
    return Delivery.objects.filter(due_at__lte=timezone.now(), endpoint__enabled=True)


def _attempt(delivery: Delivery) -> Message | None:
    """Return the cause if the server gave no answer at all."""
    body = delivery.body.encode()
    try:
        status = calling.post(delivery.endpoint.url, body, _headers(delivery, timezone.now()))
    except Refusal as refusal:
        _fail(delivery, refusal.message)
        return refusal.message
    if 200 <= status < 300:
        delivery.mark_delivered(timezone.now(), status=status)
        return None
    template = (
        gettext_noop("The server answered %(status)s. Redirects are not followed.")
        if 300 <= status < 400
        else gettext_noop("The server answered %(status)s.")
    )
    _fail(delivery, Message(template, {"status": status}), status)
    return None


def _fail(delivery: Delivery, cause: Message, status: int | None = None) -> None:
    final = delivery.attempts >= ATTEMPTS or delivery.event == TEST_EVENT
    delivery.mark_failed(timezone.now(), pack(cause), final=final, status=status)


def _headers(delivery: Delivery, now: datetime) -> dict[str, str]:
    endpoint, key, timestamp = delivery.endpoint, delivery.webhook_id, int(now.timestamp())
    secrets = [endpoint.secret]
    if endpoint.former_secret_until and now < endpoint.former_secret_until:
        secrets.append(endpoint.former_secret)
    body = delivery.body.encode()
    signatures = (signature(one, key=key, timestamp=timestamp, body=body) for one in secrets)
    return {
        "Content-Type": "application/json",
        "User-Agent": "Folga",
        "webhook-id": key,
        "webhook-timestamp": str(timestamp),
        "webhook-signature": " ".join(signatures),
    }


def discard_old_deliveries() -> None:
    old = Delivery.objects.filter(created_at__lt=timezone.now() - KEPT_FOR)
    old.exclude(state=State.WAITING).delete()
