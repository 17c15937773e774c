from collections.abc import Mapping
from contextlib import suppress
from dataclasses import asdict
from datetime import datetime, timedelta
from typing import Any

from django.db import transaction

from flex.access.roles import Actor, require, user_id_of
from flex.metering import reading
from flex.metering.operations import IMPORTERS, ImportOutcome, store_readings
from flex.metering.uploads.models import MeterUpload

KEPT_FOR = timedelta(days=1)
QUESTIONS: dict[type[Exception], str] = {
    reading.NeedsCpe: "cpe",
    reading.NeedsLabels: "labels",
    reading.NeedsDecimalMark: "decimal",
    reading.NeedsDateOrder: "dates",
}
"""The refusals that an answer lifts, and the reader's option that takes it."""


def hold_upload(*, name: str, content: bytes, now: datetime, by: Actor) -> MeterUpload:
    """Keep a file for its preview, unless it has a fault that no answer can mend."""
    require(by, *IMPORTERS)
    with suppress(*QUESTIONS):
        reading.read_meter_file(content, name=name)
    with transaction.atomic():
        MeterUpload.objects.filter(uploaded_at__lt=now - KEPT_FOR).delete()
        return MeterUpload.objects.create(
            user_id=user_id_of(by), name=name, content=content, uploaded_at=now
        )


def read_upload(upload: MeterUpload, answers: Mapping[str, Any]) -> reading.MeterFile:
    return reading.read_meter_file(bytes(upload.content), name=upload.name, **answers)


def store_upload(*, upload: MeterUpload, answers: Mapping[str, str], by: Actor) -> ImportOutcome:
    """Store a file's readings. A second call stores nothing, and returns what the first did."""
    require(by, *IMPORTERS)
    if upload.outcome is not None:
        return ImportOutcome(**upload.outcome)
    series = read_upload(upload, answers).series  # Slow, so done before the lock is taken.
    row = MeterUpload.objects.filter(pk=upload.pk)
    with transaction.atomic():
        if earlier := row.select_for_update().values_list("outcome", flat=True).first():
            return ImportOutcome(**earlier)
        outcome = store_readings(series=series, source=upload.name, by=by)
        row.update(outcome=asdict(outcome), content=b"")
    return outcome
