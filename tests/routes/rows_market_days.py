from flex.access.roles import MEMBERS, STAFF, Role
from tenders.reserves.days.offers import BIDDERS
from tests.factories.market_days import (
    a_day,
    a_reserve_unit,
    a_traded_day,
    a_unit_programme,
    an_open_day,
)
from tests.routes.table import Route

BOTH = (*STAFF, *MEMBERS)
MANAGERS, DISPATCHERS = (Role.DISPATCHER, Role.ADMINISTRATOR), (Role.DISPATCHER,)
POST = {"method": "post", "status": 302}


def common(name, allowed, make, **more):
    return Route(f"tenders:{name}", allowed, lambda one: [make(one).pk], common=True, **more)


def a_round(provider):
    return a_traded_day(provider).rounds.get()


def with_unit(make):
    return lambda provider: [make().pk, a_reserve_unit(provider).pk]


ROUTES = [
    Route("tenders:market-days", BOTH),
    Route("tenders:open-market-day", MANAGERS),
    common("market-day", BOTH, a_traded_day),
    common("amend-market-day", MANAGERS, lambda _: an_open_day()),
    common("publish-market-day", MANAGERS, a_traded_day, **POST),
    common("secondary-round", BOTH, a_round),
    common("secondary-blocks", BOTH, a_round),
    common("secondary-awards", BOTH, a_round),
    Route("tenders:secondary-offer", BIDDERS, with_unit(lambda: an_open_day().rounds.get())),
    common("secondary-sheet", BIDDERS, a_round),
    common("secondary-flag", MANAGERS, a_round, **POST),
    common("secondary-clear", MANAGERS, a_round, **POST),
    common("secondary-additional", MANAGERS, lambda _: a_day()),
    common("secondary-exceptional", DISPATCHERS, lambda _: a_day()),
    common("tertiary-blocks", BOTH, a_traded_day),
    Route("tenders:tertiary-offer", BIDDERS, with_unit(an_open_day)),
    common("tertiary-sheet", BIDDERS, lambda _: a_day()),
    common("tertiary-flag", MANAGERS, lambda _: a_day(), **POST),
    common("tertiary-activate", DISPATCHERS, lambda _: a_day()),
    common("tertiary-activation", BOTH, lambda one: a_traded_day(one).activations.get()),
    Route("tenders:unit-programmes", BOTH),
    Route(
        "tenders:unit-programme", BOTH, lambda one: [a_unit_programme(a_reserve_unit(one), 5).pk]
    ),
    Route("tenders:import-unit-programmes", (Role.DISPATCHER, Role.SETTLER)),
]
