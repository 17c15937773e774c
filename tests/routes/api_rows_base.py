from flex.access.roles import MEMBERS, STAFF
from flex.assets.models import Asset
from tests.routes.api_table import ApiRoute

BOTH = (*STAFF, *MEMBERS)


def an_asset(provider):
    return Asset.objects.create(provider=provider, technology="load", installed_w=1, planned=True)


ROUTES = [
    ApiRoute("folga_api:schema", None),
    ApiRoute("folga_api:assets", "assets:read", BOTH, lists=an_asset),
    ApiRoute("folga_api:asset", "assets:read", BOTH, lambda provider: [an_asset(provider).pk]),
]
