"""The moment at which sealed bids become readable."""

from datetime import datetime

from django.db import transaction

from tenders.auctions.models import Lot
from tenders.auctions.queries import unsealed_lots


def open_due_lots(now: datetime) -> None:
    """Shut the lots that are past their deadline, before anyone reads their bids.

    A request that arrived in time may still be on its way. Either it holds its lot's lock, and
    this waits for its bid, or it finds the lot opened and is refused.
    """
    due = unsealed_lots(now).filter(opened_at=None)
    if not due.exists():
        return
    with transaction.atomic():
        locked = list(
            due.select_for_update(of=["self"]).order_by("pk").values_list("pk", flat=True)
        )
        # Asked again, since an extension may have been committed during the wait.
        Lot.objects.filter(pk__in=locked).filter(pk__in=due).update(opened_at=now)
