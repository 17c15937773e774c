from django.db.models import QuerySet

from flex.access.roles import Viewer, restrict
from settlement.totals.models import MonthTotal


def visible_to(user: Viewer) -> QuerySet[MonthTotal]:
    return restrict(MonthTotal.objects.all(), user, provider="contract__provider")
