from datetime import date

from flex.access.roles import MEMBERS, STAFF
from tenders.reserves.band.eligibility.operations import ASSESSORS
from tenders.reserves.days.offers import BIDDERS
from tenders.reserves.days.queries import MANAGERS
from tests.factories import band
from tests.routes.table import Route

ALL = (*STAFF, *MEMBERS)


def unit(provider):
    return [band.consumer(provider).pk]


def auction(provider):
    return [band.won(band.consumer(provider)).period.auction_id]


def period(provider):
    return [band.won(band.consumer(provider)).period_id]


def period_and_unit(provider):
    return [band.open_period().pk, *unit(provider)]


def offer(provider):
    return [band.offer(band.open_period(), band.consumer(provider), (5, 10)).pk]


def contract(provider):
    return [band.won(band.consumer(provider)).pk]


def suspension(provider):
    suspensions = band.won(band.consumer(provider)).suspensions
    return [suspensions.create(ground="other", first_day=date(2026, 4, 1)).pk]


def trial(provider):
    return [band.a_test(band.consumer(provider), "2020-04-06 10:00").pk]


def draw(provider):
    return [band.a_test(band.consumer(provider), "2020-04-06 10:00").draw_id]


ROUTES = [
    Route("tenders:reserve-units", ALL),
    Route("tenders:new-reserve-unit", MANAGERS),
    Route("tenders:reserve-unit", ALL, unit),
    Route("tenders:change-reserve-unit", MANAGERS, unit),
    Route("tenders:retire-reserve-unit", MANAGERS, unit),
    Route("tenders:assess-unit", ASSESSORS, unit),
    Route("tenders:reserve-unit-calendar", ALL, unit),
    Route("tenders:double-commitments", STAFF),
    Route("tenders:band-auctions", ALL),
    Route("tenders:new-band-auction", MANAGERS),
    Route("tenders:band-auction", ALL, auction, common=True),
    Route("tenders:cancel-band-auction", MANAGERS, auction),
    Route("tenders:clear-band-auction", MANAGERS, auction),
    Route("tenders:band-sheet", BIDDERS, auction, common=True),
    Route("tenders:repeat-band-auction", MANAGERS, period),
    Route("tenders:band-offer", BIDDERS, period_and_unit),
    Route("tenders:withdraw-band-offer", BIDDERS, offer),
    Route("tenders:band-contracts", ALL),
    Route("tenders:band-contract", ALL, contract),
    Route("tenders:band-contract-documents", ASSESSORS, contract),
    Route("tenders:band-contract-request", BIDDERS, contract),
    Route("tenders:band-contract-qualify", ASSESSORS, contract),
    Route("tenders:band-contract-ready", BIDDERS, contract),
    Route("tenders:band-contract-obeyed", MANAGERS, contract),
    Route("tenders:band-contract-suspend", MANAGERS, contract),
    Route("tenders:band-contract-end", MANAGERS, contract),
    Route("tenders:lift-band-suspension", MANAGERS, suspension),
    Route("tenders:band-duty", ALL),
    Route("tenders:band-tests", ALL),
    Route("tenders:band-test", ALL, trial),
    Route("tenders:notify-band-test", MANAGERS, trial),
    Route("tenders:decide-band-test", MANAGERS, trial),
    Route("tenders:reschedule-band-test", MANAGERS, trial),
    Route("tenders:comment-band-test", BIDDERS, trial),
    Route("tenders:band-draws", ALL),
    Route("tenders:new-band-draw", MANAGERS),
    Route("tenders:band-draw", ALL, draw, common=True),
    Route("tenders:choose-band-tests", MANAGERS, draw),
]
