from datetime import timedelta

from flex.access.roles import STAFF, SYSTEM, Role
from tenders.awards.operations import COMMENTERS, comment_on_ranking
from tests.factories.awards import ANNOUNCED, an_award
from tests.factories.tenders import a_bid, a_lot
from tests.routes.table import EVERYONE, Route

REVIEWER = (Role.REVIEWER,)


def closed(provider):
    return [a_bid(a_lot(), provider).lot_id]


def bid(provider):
    return [a_bid(a_lot(), provider).pk]


def published(provider):
    return [an_award(provider).bid.lot_id]


def commented(provider):
    lot, now = an_award(provider).bid.lot, ANNOUNCED + timedelta(hours=1)
    return [comment_on_ranking(lot=lot, provider=provider, text="Why?", now=now, by=SYSTEM).pk]


ROUTES = [
    Route("tenders:rankings", EVERYONE),
    Route("tenders:ranking", EVERYONE, args=published, common=True),
    Route("tenders:comment-on-ranking", COMMENTERS, args=published, common=True),
    Route("tenders:answer-comment", REVIEWER, args=commented),
    Route("tenders:awards", STAFF),
    Route("tenders:merit-order", STAFF, args=closed),
    Route("tenders:award-lot", REVIEWER, args=closed, method="post", status=302),
    Route("tenders:reject-bids", REVIEWER, args=closed),
    Route("tenders:take-back-decision", REVIEWER, args=closed, method="post", status=302),
    Route("tenders:publish-ranking", REVIEWER, args=closed, method="post", status=302),
    Route("tenders:pass-over-bid", REVIEWER, args=bid),
    Route("tenders:restore-bid", REVIEWER, args=bid, method="post", status=302),
]
