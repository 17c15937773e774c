from flex.access.roles import MEMBERS, STAFF
from tests.routes.rows_settlement import BOTH, settled
from tests.routes.rows_tenders import open_lot, unsealed_bid
from tests.routes.table import Route
from tests.settlement.pages.site import unit

ROUTES = [
    Route("settlement:quality-of-unit", BOTH, args=lambda provider: [unit(provider).pk]),
    Route("settlement:quality-of-bid", BOTH, unsealed_bid),
    Route("settlement:quality-in-lot", MEMBERS, open_lot, common=True),
    Route("settlement:opinion", STAFF, args=lambda provider: [settled(provider)]),
]
