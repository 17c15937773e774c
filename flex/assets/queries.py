from django.db.models import QuerySet

from flex.access.roles import Viewer, restrict
from flex.assets.models import Asset


def visible_to(user: Viewer) -> QuerySet[Asset]:
    return restrict(Asset.objects.all(), user, provider="provider")
