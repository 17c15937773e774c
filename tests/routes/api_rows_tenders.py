from flex.access.roles import MEMBERS
from tests.factories.awards import an_award
from tests.factories.live_market import a_unit, an_offer, an_open_bid, an_open_lot
from tests.factories.tenders import a_bid, a_lot
from tests.routes.api_rows_base import ACTORS, BOTH, id_of
from tests.routes.api_table import ApiRoute


def a_closed_bid(provider):
    return a_bid(a_lot(), provider)


def a_tender_id(provider):
    return [a_lot().tender_id]


def a_ranked_lot_id(provider):
    return [an_award(provider).bid.lot_id]


def a_new_bid(provider):
    return an_offer(provider) | {"lot": an_open_lot().pk}


BIDDING = {"scope": "bids:write", "allowed": ACTORS, "method": "post"}
ROUTES = [
    ApiRoute("folga_api:public_zones", None),
    ApiRoute("folga_api:public_zone", None, args=lambda provider: [a_lot().zone_id]),
    ApiRoute("folga_api:public_tenders", None),
    ApiRoute("folga_api:public_tender", None, args=a_tender_id),
    ApiRoute("folga_api:public_results", None),
    ApiRoute("folga_api:public_result", None, args=a_ranked_lot_id),
    ApiRoute("folga_api:public_ranking", None, args=a_ranked_lot_id),
    ApiRoute("folga_api:tenders", "tenders:read", BOTH),
    ApiRoute("folga_api:tender", "tenders:read", BOTH, a_tender_id, rival=200),
    ApiRoute("folga_api:eligibility", "tenders:read", MEMBERS, lambda _: [a_lot().pk], rival=200),
    ApiRoute("folga_api:bids", "tenders:read", BOTH, lists=a_closed_bid),
    ApiRoute("folga_api:bid", "tenders:read", BOTH, id_of(a_closed_bid)),
    ApiRoute("folga_api:bids", data=a_new_bid, status=201, rival=400, **BIDDING),
    ApiRoute("folga_api:revise_bid", args=id_of(an_open_bid), data=an_offer, status=201, **BIDDING),
    ApiRoute("folga_api:withdraw_bid", args=id_of(an_open_bid), **BIDDING),
    ApiRoute("folga_api:awards", "tenders:read", BOTH, lists=an_award),
    ApiRoute("folga_api:contracts", "contracts:read", BOTH, lists=a_unit),
    ApiRoute("folga_api:contract", "contracts:read", BOTH, id_of(a_unit)),
]
