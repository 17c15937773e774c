from datetime import date, timedelta

from django.utils import timezone

from flex.access.roles import MEMBERS, STAFF, Role
from tests.factories.tenders import a_bid, a_lot, a_tender, an_asset
from tests.routes.table import EVERYONE, Route

REVIEWERS = (Role.REVIEWER,)
BIDDERS = (Role.PROVIDER_ADMINISTRATOR, Role.PROVIDER_OPERATOR)


def _lot(**columns):
    tender = a_tender(deadline=timezone.now() + timedelta(days=9), **columns)
    return a_lot(tender, first_day=date(2098, 1, 1), last_day=date(2098, 1, 31))


def draft(provider):
    return [_lot(published_at=None).tender_id]


def draft_lot(provider):
    return [_lot(published_at=None).pk]


def open_tender(provider):
    an_asset(provider)
    return [_lot().tender_id]


def open_lot(provider):
    an_asset(provider)
    return [_lot().pk]


def sealed_bid(provider):
    return [a_bid(_lot(), provider).pk]


def unsealed_bid(provider):
    return [a_bid(a_lot(), provider).pk]


ROUTES = [
    Route("tenders:public-tenders", EVERYONE),
    Route("tenders:public-tenders", EVERYONE, data={"export": "csv"}),
    Route("tenders:tender", EVERYONE, open_tender, common=True),
    Route("tenders:manage-tenders", STAFF),
    Route("tenders:new-tender", REVIEWERS),
    Route("tenders:edit-tender", REVIEWERS, draft),
    Route("tenders:discard-tender", REVIEWERS, draft, method="post", status=302),
    Route("tenders:add-lots", REVIEWERS, draft),
    Route("tenders:publish-tender", REVIEWERS, draft, method="post", status=302),
    Route("tenders:extend-tender", REVIEWERS, open_tender),
    Route("tenders:edit-lot", REVIEWERS, draft_lot),
    Route("tenders:remove-lot", REVIEWERS, draft_lot, method="post", status=302),
    Route("tenders:cancel-lot", REVIEWERS, open_lot, "post", {"reason": "No need"}, 302),
    Route("tenders:bids", MEMBERS),
    Route("tenders:bid", (*MEMBERS, *STAFF), unsealed_bid),
    Route("tenders:bid", (*MEMBERS, *STAFF), unsealed_bid, data={"export": "txt"}),
    Route("tenders:new-bid", BIDDERS, open_lot, common=True),
    Route("tenders:revise-bid", BIDDERS, sealed_bid),
    Route("tenders:withdraw-bid", BIDDERS, sealed_bid, method="post", status=302),
    Route("tenders:upload-bids", BIDDERS, open_tender, common=True),
    Route("tenders:bid-template", BIDDERS, open_tender, common=True),
    Route("tenders:submit-bids", BIDDERS, open_tender, method="post", status=302, common=True),
]
