from django.db.models import QuerySet

from flex.access.roles import Viewer, restrict
from flex.metering.queued.models import QueuedFile


def visible_to(user: Viewer) -> QuerySet[QueuedFile]:
    return restrict(QueuedFile.objects.defer("content"), user, provider=None)
