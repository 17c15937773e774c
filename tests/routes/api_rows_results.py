from django.core.files.uploadedfile import SimpleUploadedFile
from django.test.client import MULTIPART_CONTENT
from django.utils import timezone

from flex.access.roles import Role
from flex.assets.rules import cpe_for
from flex.metering.models import MeterDay
from flex.metering.queued.models import QueuedFile
from settlement.payments.models import DayResult
from tests.factories.api import credentials
from tests.factories.live_market import a_call, meter_file
from tests.routes.api_rows_base import BOTH, id_of
from tests.routes.api_table import ApiRoute
from tests.settlement.pages.site import battery_call, settle

CPE = cpe_for(424_244)
IMPORTING = {"scope": "readings:write", "allowed": (Role.SETTLER, Role.ADMINISTRATOR)}


def a_meter_day(provider):
    battery_call(provider)
    return MeterDay.objects.latest("pk")


def a_job(provider):
    user = credentials(None)[0].user
    return QueuedFile.objects.create(user=user, name="a.csv", received_at=timezone.now())


def a_settled_call(provider):
    instruction = battery_call(provider)
    settle()
    return instruction


def a_result(provider):
    return a_settled_call(provider).results.get()


def a_day_result(provider):
    return DayResult.objects.filter(contract=a_settled_call(provider).contract).first()


ROUTES = [
    ApiRoute("folga_api:readings", "readings:read", BOTH, lists=a_meter_day),
    ApiRoute(
        "folga_api:readings",
        method="post",
        data=lambda _: {"cpe": CPE, "start": "2026-03-16T18:00:00Z", "net_kw": ["1.5"]},
        status=201,
        **IMPORTING,
    ),
    ApiRoute(
        "folga_api:reading_files",
        method="post",
        data=lambda _: {"file": SimpleUploadedFile("a.csv", meter_file(CPE))},
        content_type=MULTIPART_CONTENT,
        status=202,
        **IMPORTING,
    ),
    ApiRoute("folga_api:reading_job", args=id_of(a_job), **IMPORTING),
    ApiRoute("folga_api:baseline", "results:read", BOTH, id_of(a_call)),
    ApiRoute("folga_api:results", "results:read", BOTH, lists=a_result),
    ApiRoute("folga_api:result", "results:read", BOTH, id_of(a_result)),
    ApiRoute("folga_api:current_result", "results:read", BOTH, id_of(a_settled_call)),
    ApiRoute("folga_api:day_results", "results:read", BOTH, lists=a_day_result),
    ApiRoute(
        "folga_api:earnings",
        "results:read",
        BOTH,
        lambda provider: [a_settled_call(provider).contract_id],
        data=lambda _: {"month": "2026-03"},
    ),
]
