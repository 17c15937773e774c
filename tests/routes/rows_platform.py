from datetime import date

from django.core.files.base import ContentFile

from flex.access.roles import MEMBERS, STAFF, SYSTEM, Role
from flex.calendar.models import ExtraHoliday
from flex.notifications.models import Email
from flex.notifications.packing import verbatim
from flex.uploads.operations import store_document
from flex.webhooks.models import Delivery, Endpoint
from tests.routes.table import EVERYONE, SIGNED_IN, Route

ADMINISTRATOR = (Role.ADMINISTRATOR,)
OWNER = (Role.PROVIDER_ADMINISTRATOR,)
LOG_READERS = (*OWNER, Role.PROVIDER_OPERATOR, Role.DISPATCHER, Role.AUDITOR, Role.ADMINISTRATOR)


def a_document(provider):
    upload = ContentFile(b"%PDF-1.7", "a.pdf")
    return [store_document(upload=upload, provider=provider, by=SYSTEM).pk]


def an_email(provider):
    return [Email.objects.create(address="a@b.pt", subject=verbatim("a"), body=verbatim("b")).pk]


def an_endpoint(provider):
    return [Endpoint.objects.create(provider=provider, url="https://hooks.test/", secret="x").pk]


def a_delivery(provider):
    return [Delivery.objects.create(endpoint_id=an_endpoint(provider)[0], event="a", body="{}").pk]


def a_holiday(provider):
    return [ExtraHoliday.objects.create(day=date(2026, 6, 24)).pk]


def a_parameter(provider):
    return ["neighbours"]


ROUTES = [
    Route("flex:document", (*STAFF, *MEMBERS), a_document),
    Route("flex:notifications", SIGNED_IN),
    Route("flex:notifications_read", SIGNED_IN, method="post", status=302),
    Route("flex:outbox", ADMINISTRATOR),
    Route("flex:outbox_email", ADMINISTRATOR, an_email),
    Route("flex:outbox_retry", ADMINISTRATOR, method="post", status=302),
    Route("flex:webhooks", OWNER),
    Route("flex:webhooks", OWNER, method="post"),
    Route("flex:webhook_change", OWNER, an_endpoint, "post", {"action": "rotate"}),
    Route("flex:webhook_deliveries", LOG_READERS),
    Route("flex:webhook_delivery", LOG_READERS, a_delivery),
    Route("flex:parameters", STAFF),
    Route("flex:parameter", STAFF, a_parameter),
    Route("flex:parameter", ADMINISTRATOR, a_parameter, method="post"),
    Route("flex:amendments", EVERYONE),
    Route("flex:holidays", STAFF),
    Route("flex:holidays", ADMINISTRATOR, method="post"),
    Route("flex:holiday_remove", ADMINISTRATOR, a_holiday),
    Route("flex:holiday_remove", ADMINISTRATOR, a_holiday, method="post", status=302),
    Route("flex:audit", (Role.AUDITOR, Role.ADMINISTRATOR)),
]
