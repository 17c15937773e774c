from django.db.models import QuerySet

from flex.access.roles import Viewer, restrict
from tenders.dispatch.models import Instruction


def visible_to(user: Viewer) -> QuerySet[Instruction]:
    return restrict(Instruction.objects.all(), user, provider="contract__provider")
