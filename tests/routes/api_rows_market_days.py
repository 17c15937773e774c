from django.utils import timezone

from flex.access.roles import SYSTEM, Role
from flex.calendar.rules import start_of
from tenders.reserves.secondary.extra import assign_exceptional_band
from tenders.reserves.secondary.models import SecondaryAward, SecondaryBlock
from tenders.reserves.tertiary.models import TertiaryAward, TertiaryBlock
from tests.factories import market_days as make
from tests.routes.api_rows_base import ACTORS, BOTH, id_of
from tests.routes.api_table import ApiRoute

MANAGERS, DISPATCHERS = (Role.DISPATCHER, Role.ADMINISTRATOR), (Role.DISPATCHER,)
BAND = {"up_mw": "20", "down_mw": "10"}


def reading(name, *args, **more):
    return ApiRoute(f"folga_api:{name}", "reserves:read", BOTH, *args, **more)


def offering(name, thing, block):
    def body(provider):
        return {"unit": make.a_reserve_unit(provider).code, "blocks": [{"period": 1, **block}]}

    return ApiRoute(
        f"folga_api:{name}", "reserves:offer", ACTORS, id_of(thing), "post", body, 201, rival=400
    )


def operating(name, thing=None, data=None, status=201, allowed=MANAGERS):
    args = thing and id_of(thing)
    return ApiRoute(f"folga_api:{name}", "reserves:operate", allowed, args, "post", data, status)


def traded(model):
    return lambda provider: make.a_traded_day(provider) and model.objects.latest("pk")


def running(provider):
    return make.a_traded_day(provider, make.a_running_day())


def a_closed_round(provider):
    return make.a_day().rounds.get()


def an_exceptional_band(provider):
    band = {"periods": [1], "up_tenths": 20, "down_tenths": 10, "grounds": "Shortage"}
    day, unit = running(provider), make.a_reserve_unit(provider)
    return assign_exceptional_band(
        market_day=day, unit=unit, **band, now=timezone.now(), by=SYSTEM
    )[0]


def a_new_day(provider):
    deadlines = dict.fromkeys(["secondary_deadline", "tertiary_deadline"], "2099-01-01T18:00:00Z")
    return {"day": "2099-01-02", "minutes": 60, "needs": [BAND], "min_band_mw": "10", **deadlines}


def into_the_day(quarters):
    return start_of(make.a_running_day().span.start + quarters).isoformat()


def a_step(provider):
    return {"change": into_the_day(4), "step_mw": "900", "published_at": timezone.now().isoformat()}


def an_assignment(provider):
    return {"unit": make.a_reserve_unit(provider).code, "period": 1, "grounds": "Shortage", **BAND}


def a_call(provider):
    return {"direction": "up", "need_mw": "5", "start": into_the_day(0), "minutes": 15}


def a_programme(provider):
    values = {"programme": "PHF", "day": "2025-06-02", "injection_mw": ["12.5"] * 24}
    return {"unit": make.a_reserve_unit(provider).code, **values}


ROUTES = [
    reading("market_days"),
    reading("secondary_round", id_of(a_closed_round), rival=200),
    reading("secondary_blocks", lists=traded(SecondaryBlock)),
    reading("secondary_awards", lists=traded(SecondaryAward)),
    reading("exceptional_bands", lists=an_exceptional_band),
    reading("tertiary_blocks", lists=traded(TertiaryBlock)),
    reading("tertiary_awards", lists=traded(TertiaryAward)),
    reading("tertiary_activations"),
    reading(
        "unit_programmes", lists=lambda one: make.a_unit_programme(make.a_reserve_unit(one), 5)
    ),
    offering("secondary_offers", lambda _: make.an_open_day().rounds.get(), {**BAND, "price": "9"}),
    offering(
        "tertiary_offers",
        lambda _: make.an_open_day(),
        {"direction": "up", "mw": "5", "price": "9"},
    ),
    operating("market_days", data=a_new_day),
    operating("publish_market_day", make.a_traded_day, status=200),
    operating("secondary_flags", a_closed_round, lambda _: {"blocks": [1]}, 200),
    operating("secondary_clear", a_closed_round, status=202),
    operating("secondary_additional", running, a_step),
    operating("assign_exceptional_band", running, an_assignment, allowed=DISPATCHERS),
    operating("tertiary_flags", running, lambda _: {"blocks": [1]}, 200),
    operating("tertiary_activate", running, a_call, allowed=DISPATCHERS),
    operating("unit_programmes", data=a_programme, allowed=(Role.DISPATCHER, Role.SETTLER)),
]
