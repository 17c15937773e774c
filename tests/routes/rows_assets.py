import json

from flex.access.roles import MEMBERS, STAFF, SYSTEM, Role
from flex.assets.bulk.models import HeldFile
from flex.assets.evidence.operations import send_evidence
from tests.factories.assets import CPE, NOW, a_pdf, a_plant, csv_of, registered
from tests.factories.tenders import SQUARE, a_zone
from tests.routes.table import EVERYONE, Route

BOTH = (*STAFF, *MEMBERS)
EDITORS = (Role.PROVIDER_ADMINISTRATOR, Role.PROVIDER_OPERATOR)
KEEPERS = (Role.ADMINISTRATOR, Role.REVIEWER)
REVIEWER = (Role.REVIEWER,)
SHEET = csv_of(f"Park,{CPE},solar,900,100,down,medium,38.5,-8.5")


def asset(provider):
    return [registered(provider, planned=True).pk]


def claim(provider):
    return [registered(provider).claims.get().pk]


def evidence(provider):
    planned = registered(provider, planned=True)
    return [send_evidence(asset=planned, paper="paid_quote", upload=a_pdf(), by=SYSTEM).pk]


def plant(provider):
    return [a_plant().pk]


def zone(provider):
    return [a_zone().pk]


def held(purpose, content=SHEET):
    def store(provider):
        owner = provider if purpose == "assets" else None
        file = {"name": "file.csv", "content": content, "uploaded_at": NOW}
        return [HeldFile.objects.create(purpose=purpose, provider=owner, **file).pk]

    return store


ROUTES = [
    Route("flex:assets", BOTH),
    Route("flex:asset", BOTH, asset),
    Route("flex:asset_add", EDITORS),
    Route("flex:asset_edit", (*EDITORS, Role.REVIEWER), asset),
    Route("flex:asset_connect", EDITORS, asset),
    Route("flex:asset_claim", EDITORS, asset, "post", status=302),
    Route("flex:asset_retire", EDITORS, asset, "post", status=302),
    Route("flex:asset_reinstate", EDITORS, asset, "post", status=302),
    Route("flex:asset_template", EDITORS),
    Route("flex:asset_upload", EDITORS),
    Route("flex:asset_preview", EDITORS, held("assets"), "post", status=302),
    Route("flex:asset_paper", EDITORS, lambda provider: [*asset(provider), "paid_quote"]),
    Route("flex:asset_papers", STAFF),
    Route("flex:asset_paper_check", REVIEWER, evidence),
    Route("flex:claims", STAFF),
    Route("flex:claims", REVIEWER, method="post"),
    Route("flex:claim", STAFF, claim),
    Route("flex:claim", REVIEWER, claim, "post"),
    Route("flex:neighbours", STAFF),
    Route("flex:neighbour", KEEPERS, plant),
    Route("flex:neighbour_remove", KEEPERS, plant, "post", status=302),
    Route("flex:neighbour_template", KEEPERS),
    Route("flex:neighbour_upload", KEEPERS),
    Route("flex:neighbour_preview", KEEPERS, held("neighbours")),
    Route("flex:zone-finder", EVERYONE),
    Route("flex:zones", STAFF),
    Route("flex:zone", STAFF, zone),
    Route("flex:zone_draw", KEEPERS),
    Route("flex:zone_edit", KEEPERS, zone),
    Route("flex:zone_delete", KEEPERS, zone, "post", status=302),
    Route("flex:zone_upload", KEEPERS),
    Route("flex:zone_preview", KEEPERS, held("zones", json.dumps(SQUARE).encode())),
]
