from flex.access.roles import Role
from tenders.reserves.days.offers import BIDDERS
from tests.factories.market_days import a_day, an_open_day
from tests.factories.restrictions import a_restriction, a_run
from tests.routes.rows_market_days import BOTH, DISPATCHERS, MANAGERS, POST, common, with_unit
from tests.routes.table import Route


def own(name, allowed, make, **more):
    return Route(f"tenders:{name}", allowed, lambda one: [make(one).pk], **more)


ROUTES = [
    common("restrictions", BOTH, lambda one: a_run(one).market_day),
    common("restriction-blocks", BOTH, lambda one: a_restriction(one).market_day),
    Route("tenders:restriction-offer", BIDDERS, with_unit(an_open_day)),
    common("restriction-sheet", BIDDERS, lambda _: a_day()),
    common("network-limits", BOTH, lambda _: a_day()),
    common("set-network-limits", MANAGERS, lambda _: a_day()),
    common("solve-restriction", DISPATCHERS, lambda _: a_day()),
    own("restriction", BOTH, a_restriction),
    own("withdraw-restriction", DISPATCHERS, a_restriction),
    Route("tenders:thermal-offer", BIDDERS, with_unit(an_open_day)),
    common("thermal-window", MANAGERS, lambda _: a_day()),
    common("order-thermal-run", DISPATCHERS, lambda _: a_day()),
    own("thermal-order", BOTH, a_run),
    own("thermal-synchronisation", (Role.DISPATCHER, Role.SETTLER), a_run, **POST),
    own("cancel-thermal-run", DISPATCHERS, a_run, **POST),
]
