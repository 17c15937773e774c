from django.db.models import Q, QuerySet

from flex.access.roles import Viewer, access_of, restrict
from tenders.contracts.models import Contract


def visible_to(user: Viewer) -> QuerySet[Contract]:
    """Return all contracts to staff. A provider sees its own, once their award is announced."""
    contracts = restrict(Contract.objects.all(), user, provider="provider")
    if access_of(user).is_staff:
        return contracts
    return contracts.filter(Q(award=None) | Q(award__announced_at__isnull=False))
