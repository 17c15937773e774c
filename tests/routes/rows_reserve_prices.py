from flex.access.roles import MEMBERS, STAFF, Role
from tests.factories.day_ahead import stored_prices
from tests.routes.table import Route

BOTH = (*STAFF, *MEMBERS)
RECORDERS = (Role.DISPATCHER, Role.SETTLER)

ROUTES = [
    Route("tenders:day-ahead-prices", BOTH),
    Route("tenders:day-ahead-version", BOTH, lambda provider: [stored_prices().pk], common=True),
    Route("tenders:import-day-ahead-prices", RECORDERS),
    Route("tenders:import-day-ahead-prices", RECORDERS, method="post"),
]
