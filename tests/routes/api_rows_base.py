from flex.access.roles import MEMBERS, STAFF, Role
from flex.assets.rules import cpe_for
from tests.factories.live_market import asset_body
from tests.factories.tenders import an_asset, many_assets
from tests.routes.api_table import ApiRoute

BOTH = (*STAFF, *MEMBERS)
ACTORS = (Role.PROVIDER_ADMINISTRATOR, Role.PROVIDER_OPERATOR)


def id_of(make):
    return lambda provider: [make(provider).pk]


def a_planned_asset(provider):
    return many_assets(provider, 1)[0]


def writing(name, args=None, data=None, method="post", **more):
    data = data and (lambda provider, body=data: body)
    return ApiRoute(f"folga_api:{name}", "assets:write", ACTORS, args, method, data, **more)


ROUTES = [
    ApiRoute("folga_api:schema", None),
    ApiRoute("folga_api:assets", "assets:read", BOTH, lists=an_asset),
    ApiRoute("folga_api:asset", "assets:read", BOTH, id_of(an_asset)),
    writing("assets", data=asset_body(cpe_for(424_242)), status=201),
    writing("asset", id_of(an_asset), {"name": "North mill"}, "patch"),
    writing("connect_asset", id_of(a_planned_asset), {"cpe": cpe_for(424_243)}),
    writing("claim_asset", id_of(an_asset)),
    writing("retire_asset", id_of(an_asset)),
    writing("reinstate_asset", id_of(an_asset)),
]
