from django.core.files.uploadedfile import SimpleUploadedFile
from django.test.client import MULTIPART_CONTENT

from tests.factories.day_ahead import price_file
from tests.routes.api_table import ApiRoute
from tests.routes.rows_reserve_prices import BOTH, RECORDERS

ROUTES = [
    ApiRoute("folga_api:day_ahead_prices", "reserves:read", BOTH),
    ApiRoute(
        "folga_api:day_ahead_price_files",
        "reserves:operate",
        RECORDERS,
        method="post",
        data=lambda provider: {"file": SimpleUploadedFile("marginalpdbc.1", price_file())},
        status=201,
        content_type=MULTIPART_CONTENT,
    ),
]
