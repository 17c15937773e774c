from collections.abc import Iterable
from datetime import datetime
from decimal import Decimal

from django.db.models import Count, QuerySet

from flex.access.roles import Viewer, access_of, restrict
from flex.calendar.rules import utc_text
from tenders.auctions.models import Lot, Tender
from tenders.auctions.opening import open_due_lots
from tenders.auctions.queries import unsealed_lots
from tenders.awards.rules import total_bid
from tenders.bids.models import Bid
from tenders.bids.rules import Offer, receipt_text


def visible_to(user: Viewer, now: datetime) -> QuerySet[Bid]:
    """Return a provider's own bids, and to staff those that stood at a deadline now past.

    This is the only way to a bid for staff, so it is also what opens the lots that are due.
    """
    access = access_of(user)
    if access.provider_id is not None:
        return Bid.objects.filter(provider_id=access.provider_id)
    if not access.is_staff:
        return Bid.objects.none()
    open_due_lots(now)
    return Bid.objects.filter(status=Bid.Status.SUBMITTED, lot__in=unsealed_lots(now))


def counts_by_lot(user: Viewer, tender: Tender) -> dict[int, int]:
    """Return how many bids stand in each lot: all of them to staff, and its own to a provider."""
    live = Bid.objects.filter(lot__tender=tender, status=Bid.Status.SUBMITTED)
    counted = restrict(live, user, provider="provider").values_list("lot").annotate(Count("pk"))
    return dict(counted)


def offer_of(bid: Bid, shares: Iterable[tuple[int, int]] | None = None) -> Offer:
    """Return what a bid offers. `shares` spares the query for its assets and their watts."""
    return Offer(
        shares=dict(bid.shares.values_list("asset", "power_w") if shares is None else shares),
        availability_price=bid.availability_price,
        utilisation_price=bid.utilisation_price,
        minimum_w=bid.minimum_w,
    )


def total_of(lot: Lot, offer: Offer | Bid) -> Decimal:
    """Return the total bid, in euros a megawatt and year."""
    return total_bid(
        availability_price=offer.availability_price or Decimal(0),
        utilisation_price=offer.utilisation_price or Decimal(0),
        availability_hours=lot.availability_hours,
        activation_probability=lot.activation_probability,
        activation_hours=lot.activation_hours,
    )


def receipt_of(bid: Bid, offer: Offer) -> str:
    """Return the text of which a bid's checksum is the SHA-256."""
    at = utc_text(bid.submitted_at)
    return receipt_text(
        code=bid.code, lot_id=bid.lot_id, submitted_at=at, offer=offer, salt=bid.salt
    )
