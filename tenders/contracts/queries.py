from django.db.models import QuerySet

from flex.access.roles import Viewer, restrict
from tenders.contracts.models import Contract


def visible_to(user: Viewer) -> QuerySet[Contract]:
    return restrict(Contract.objects.all(), user, provider="provider")
