from datetime import datetime

from django.db.models import QuerySet

from flex.access.roles import Viewer, access_of
from tenders.auctions.opening import open_due_lots
from tenders.auctions.queries import unsealed_lots
from tenders.bids.models import Bid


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
