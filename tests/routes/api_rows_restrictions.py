from flex.access.roles import Role
from tenders.reserves.restrictions.needs.solving import propose
from tests.factories import restrictions as make
from tests.factories.market_days import a_day, a_running_day, an_open_day
from tests.routes.api_rows_base import ACTORS, id_of
from tests.routes.api_rows_market_days import DISPATCHERS, into_the_day, operating, reading
from tests.routes.api_table import ApiRoute

TERMS = {
    "fixed_eur": "12000",
    "variable_price": "90",
    "synchronise_minutes": 180,
    "to_minimum_minutes": 30,
}


def offering(name, **body):
    def data(provider):
        return {"unit": make.a_thermal_unit(provider, an_open_day()).code, **body}

    day = id_of(lambda _: an_open_day())
    return ApiRoute(f"folga_api:{name}", "reserves:offer", ACTORS, day, "post", data, 201, 400)


def running(provider):
    return a_running_day()


def a_limit(provider):
    unit = make.a_plant(provider, a_day(), on_distribution=True)
    return make.limit(a_day(), unit, ceiling_tenths=120)[0]


def new_limits(provider):
    unit = make.a_plant(provider, a_running_day(), on_distribution=True)
    return {"unit": unit.code, "first_period": 1, "last_period": 2, "floor_mw": "-5"}


def a_need(provider, *, with_digest=False):
    day = a_running_day()
    unit = make.a_plant(provider, day)
    make.offer_pairs(day, unit, (1, "up", 20, 40))
    need = {"stage": "PDBF", "direction": "up", "first_period": 1, "last_period": 1}
    need |= {"need_mw": "10", "units": [unit.code], "grounds": "A line is out"}
    proposal = propose(day, make.a_need("up", 10, unit), day.tertiary_deadline)
    return need | {"digest": proposal.digest} if with_digest else need


def a_window(provider):
    return {"opens_at": into_the_day(0), "closes_at": into_the_day(4)}


def a_new_run(provider):
    run = {"kind": "start", "stage": "PDVD", "start": into_the_day(8), "end": into_the_day(16)}
    unit = make.a_thermal_unit(provider, a_running_day())
    return {"unit": unit.code, **run, "mw": "50", "grounds": "Voltage support"}


def dispatching(name, thing, data=None, status=200):
    return operating(name, thing, data, status, DISPATCHERS)


ROUTES = [
    offering(
        "restriction_offers", pairs=[{"period": 1, "direction": "up", "mw": "5", "price": "9"}]
    ),
    offering("offer_start", first=TERMS, later=TERMS),
    reading("restriction_pairs", id_of(lambda one: make.a_restriction(one).market_day), rival=200),
    reading("network_limits", lists=a_limit),
    reading("restrictions", lists=make.a_restriction),
    reading("restriction_awards", lists=lambda one: make.a_restriction(one).awards.get()),
    reading("start_offers", lists=lambda one: make.a_run(one).offer),
    reading("start_windows"),
    reading("thermal_runs", lists=make.a_run),
    operating("set_network_limits", running, new_limits, 200),
    operating("open_start_window", running, a_window),
    dispatching("propose_restriction", running, a_need),
    dispatching("confirm_restriction", running, lambda one: a_need(one, with_digest=True), 201),
    dispatching("withdraw_restriction", make.a_restriction, lambda _: {"reason": "A mistake"}),
    dispatching("order_thermal_run", running, a_new_run, 201),
    dispatching("cancel_thermal_run", lambda one: make.a_run(one, a_running_day())),
    operating(
        "thermal_synchronisation",
        make.a_run,
        lambda _: {"synchronised": True},
        200,
        (Role.DISPATCHER, Role.SETTLER),
    ),
]
