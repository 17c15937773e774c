from uuid import uuid4

from tenders.reserves.days.offers import BIDDERS
from tenders.reserves.days.queries import MANAGERS
from tests.factories import band
from tests.routes import rows_band as rows
from tests.routes.api_table import ApiRoute

READ = ("reserves:read", rows.ALL)
OFFER, OPERATE = ("reserves:offer", BIDDERS), ("reserves:operate", MANAGERS)


def new_unit(provider):
    kinds = {"activity": "consumption", "technology": "load"}
    return {"provider": provider.pk, "code": uuid4().hex, "max_mw": "12.5", **kinds}


def new_auction(provider):
    days = {"first_day": "2090-01-01", "last_day": "2090-12-31"}
    periods = [{**days, "need_mw": "15", "reserve_price": "20"}]
    return {"name": uuid4().hex, "deadline": "2089-12-01T17:00:00Z", "periods": periods}


def new_offer(provider):
    period, unit = rows.period_and_unit(provider)
    return {"period": period, "unit": unit, "blocks": [{"mw": "5", "discount": "2.50"}]}


def a_contract(provider):
    return band.won(band.consumer(provider))


ROUTES = [
    ApiRoute("folga_api:reserve_units", *READ, lists=band.consumer),
    ApiRoute("folga_api:reserve_units", *OPERATE, method="post", data=new_unit, status=201),
    ApiRoute("folga_api:reserve_unit", *READ, args=rows.unit),
    ApiRoute("folga_api:retire_reserve_unit", *OPERATE, args=rows.unit, method="post"),
    ApiRoute("folga_api:band_auctions", *READ),
    ApiRoute("folga_api:band_auctions", *OPERATE, method="post", data=new_auction, status=201),
    ApiRoute("folga_api:band_result", *READ, args=rows.period, rival=200),
    ApiRoute("folga_api:band_offers", *READ, lists=lambda p: a_contract(p).period.offers.get()),
    ApiRoute("folga_api:band_offers", *OFFER, method="post", data=new_offer, status=201, rival=400),
    ApiRoute("folga_api:withdraw_band_offer", *OFFER, args=rows.offer, method="post"),
    ApiRoute("folga_api:band_contracts", *READ, lists=a_contract),
    ApiRoute(
        "folga_api:band_tests",
        *READ,
        lists=lambda provider: band.a_test(band.consumer(provider), "2020-04-06 10:00"),
    ),
]
