from datetime import timedelta

from django.utils import timezone

from flex.access.roles import MEMBERS, Role
from tenders.dispatch.openadr.models import OpenAdrReport
from tests.factories.api import credentials
from tests.factories.openadr import ack
from tests.routes.api_table import ApiRoute
from tests.settlement.pages.site import instruct, unit

ANSWERERS = (Role.PROVIDER_ADMINISTRATOR, Role.PROVIDER_OPERATOR)


def an_event(provider):
    tomorrow = timezone.now().date() + timedelta(days=1)
    return instruct(unit(provider), f"{tomorrow} 18:00", acknowledged_at=None)


def a_report(provider):
    return OpenAdrReport.objects.create(
        instruction=an_event(provider),
        client=credentials(provider)[0],
        accept=True,
        resources=[],
        created_at=timezone.now(),
    )


def rows(prefix, scope):
    yield ApiRoute(f"{prefix}_server", None)
    for name, make in {"program": unit, "event": an_event, "report": a_report}.items():
        yield ApiRoute(f"{prefix}_{name}s", scope, MEMBERS, lists=make)
        yield ApiRoute(f"{prefix}_{name}", scope, MEMBERS, lambda one, make=make: [make(one).pk])
    yield ApiRoute(
        f"{prefix}_reports",
        "write_reports",
        ANSWERERS,
        method="post",
        data=lambda provider: ack(an_event(provider)),
        status=201,
        rival=400,
    )


ROUTES = [*rows("folga_api:openadr310", "read_targets"), *rows("folga_api:openadr301", "read_all")]
