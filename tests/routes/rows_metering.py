from django.utils import timezone

from flex.access.roles import Role
from flex.metering.uploads.models import MeterUpload
from tests.routes.table import Route

IMPORTERS = (Role.SETTLER, Role.ADMINISTRATOR)
FILE = b"cpe,start,import_kw\nPT0002000000000001BG,2026-03-02T18:00:00Z,400\n"


def an_upload(provider):
    return [MeterUpload.objects.create(name="a.csv", content=FILE, uploaded_at=timezone.now()).pk]


ROUTES = [
    Route("flex:meter_imports", (*IMPORTERS, Role.AUDITOR)),
    Route("flex:meter_imports", (*IMPORTERS, Role.AUDITOR), data={"export": "csv"}),
    Route("flex:meter_upload", IMPORTERS),
    Route("flex:meter_upload", IMPORTERS, method="post"),
    Route("flex:meter_preview", IMPORTERS, an_upload),
    Route("flex:meter_preview", IMPORTERS, an_upload, method="post", status=302),
]
