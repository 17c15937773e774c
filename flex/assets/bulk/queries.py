from django.db.models import QuerySet

from flex.access.roles import Viewer, restrict
from flex.assets.bulk.models import HeldFile


def visible_to(user: Viewer, purpose: HeldFile.Purpose) -> QuerySet[HeldFile]:
    return restrict(HeldFile.objects.filter(purpose=purpose), user, provider="provider")
