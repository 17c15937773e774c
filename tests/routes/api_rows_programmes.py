from django.core.files.uploadedfile import SimpleUploadedFile
from django.test.client import MULTIPART_CONTENT

from tests.factories.programmes import BODY, omie, plant
from tests.routes.api_table import ApiRoute
from tests.routes.rows_programmes import BOTH, SENDERS, a_version

PUBLISHED = {"published_at": "2020-01-01T12:00:00Z"}
SENDING = {"method": "post", "status": 201, "rival": 400}


def a_body(provider):
    return BODY | PUBLISHED | {"cpe": plant(provider).cpe}


def a_file(provider):
    content = omie(units=[plant(provider).market_unit])
    return PUBLISHED | {"file": SimpleUploadedFile("pdbc.1", content)}


ROUTES = [
    ApiRoute("folga_api:programmes", "programmes:read", BOTH, lists=a_version),
    ApiRoute("folga_api:programme", "programmes:read", BOTH, lambda one: [a_version(one).pk]),
    ApiRoute("folga_api:programmes", "programmes:write", SENDERS, data=a_body, **SENDING),
    ApiRoute(
        "folga_api:programme_files",
        "programmes:write",
        SENDERS,
        data=a_file,
        content_type=MULTIPART_CONTENT,
        **SENDING,
    ),
]
