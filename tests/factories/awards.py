"""Awards, made and published through the real operations."""

from datetime import timedelta

from flex.access.roles import SYSTEM
from tenders.awards.decisions import award_lot, publish_ranking
from tenders.awards.models import Award
from tests.factories.tenders import DEADLINE, a_bid, a_lot

DECIDED = DEADLINE + timedelta(days=1)
ANNOUNCED = DEADLINE + timedelta(days=2)


def awarded(lot, *, published=True):
    """Award a lot that has bids, and return its awards in the order of merit."""
    deadline = lot.tender.deadline
    award_lot(lot=lot, below_minimum=True, now=deadline + (DECIDED - DEADLINE), by=SYSTEM)
    if published:
        publish_ranking(lot=lot, now=deadline + (ANNOUNCED - DEADLINE), by=SYSTEM)
    return list(Award.objects.filter(bid__lot=lot).order_by("pk"))


def an_award(provider, *, lot=None, published=True, **bid_columns):
    """The award to a new bid, by default the only one in a new lot. Its contract is preparing."""
    bid = a_bid(lot or a_lot(), provider, **bid_columns)
    awarded(bid.lot, published=published)
    return Award.objects.get(bid=bid)
