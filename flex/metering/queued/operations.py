from collections.abc import Mapping
from datetime import datetime

from django.db import transaction

from flex.access.roles import Viewer, require
from flex.jobs.queue import enqueue
from flex.metering.operations import IMPORTERS
from flex.metering.queued.jobs import store_queued_files
from flex.metering.queued.models import QueuedFile


@transaction.atomic
def queue_file(
    *, name: str, content: bytes, answers: Mapping[str, str], now: datetime, by: Viewer
) -> QueuedFile:
    require(by, *IMPORTERS)
    assert by.pk is not None
    enqueue(store_queued_files)
    return QueuedFile.objects.create(
        user_id=by.pk, name=name, content=content, answers=dict(answers), received_at=now
    )
