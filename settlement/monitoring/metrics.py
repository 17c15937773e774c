"""Metrics are read from the database at each scrape, so every process gives the same."""

from collections.abc import Iterator, Mapping
from datetime import datetime

from django.db.models import Min
from prometheus_client import generate_latest
from prometheus_client.core import GaugeMetricFamily
from prometheus_client.registry import Collector

from flex.jobs.outgoing import State
from flex.metering.folder.models import FolderFile
from flex.metering.models import MeterImport
from flex.metering.queued.models import QueuedFile
from flex.metering.sources.models import SourceState
from flex.notifications.channels.models import ChannelMessage
from flex.notifications.models import Email
from flex.webhooks.models import Delivery
from settlement.monitoring import queries
from settlement.payments.models import InstructionResult
from settlement.payments.rules.outcomes import Status

PROBLEMS = ("run_failed", "run_missing", "worker_silent")


def exposition(now: datetime) -> bytes:
    return generate_latest(_Market(now))


class _Market(Collector):
    def __init__(self, now: datetime) -> None:
        self.now = now

    def collect(self) -> Iterator[GaugeMetricFamily]:
        yield from _settlement(self.now)
        yield from _queues(self.now)
        yield from _meter_data()


def _settlement(now: datetime) -> Iterator[GaugeMetricFamily]:
    run = queries.last_good_run()
    yield _gauge(
        "last_good_run_timestamp_seconds",
        "When the last full run without failures ended; 0 if none has.",
        _timestamp(run.finished_at if run else None),
    )
    pending = InstructionResult.objects.filter(is_current=True, status=Status.PENDING).count()
    yield _gauge("pending_instructions", "Instructions that wait for data to be settled.", pending)
    found = {problem.code for problem in queries.problems(now)}
    flags = {code: int(code in found) for code in PROBLEMS}
    yield _labelled("problem", "1 while a problem lasts.", "code", flags)


def _queues(now: datetime) -> Iterator[GaugeMetricFamily]:
    ages = {queue: age.total_seconds() for queue, age in queries.queue_ages(now).items()}
    yield _labelled("queue_age_seconds", "How far behind a queue of jobs is.", "queue", ages)
    outgoing = {"email": Email, "webhook": Delivery, "channel": ChannelMessage}
    oldest = {
        kind: model._default_manager.filter(state=State.WAITING, due_at__isnull=False).aggregate(
            at=Min("created_at")
        )["at"]
        for kind, model in outgoing.items()
    }
    files = QueuedFile.objects.filter(status=QueuedFile.Status.QUEUED)
    oldest["meter_file"] = files.aggregate(at=Min("received_at"))["at"]
    waits = {kind: (now - at).total_seconds() if at else 0 for kind, at in oldest.items()}
    yield _labelled("oldest_waiting_seconds", "The age of the oldest that waits.", "kind", waits)


def _meter_data() -> Iterator[GaugeMetricFamily]:
    last = MeterImport.objects.order_by("-pk").values_list("stored_at", flat=True).first()
    yield _gauge("last_import_timestamp_seconds", "When readings last changed.", _timestamp(last))
    refused = FolderFile.objects.filter(is_stored=False).count()
    yield _gauge("refused_meter_files", "Files that the watched folder has refused.", refused)
    fetched = {state.path: _timestamp(state.fetched_at) for state in SourceState.objects.all()}
    yield _labelled(
        "source_timestamp_seconds", "When a meter-data source last worked.", "source", fetched
    )


def _timestamp(instant: datetime | None) -> float:
    return instant.timestamp() if instant else 0


def _gauge(name: str, meaning: str, value: float) -> GaugeMetricFamily:
    return GaugeMetricFamily(f"folga_{name}", meaning, value=value)


def _labelled(
    name: str, meaning: str, label: str, values: Mapping[str, float]
) -> GaugeMetricFamily:
    family = GaugeMetricFamily(f"folga_{name}", meaning, labels=[label])
    for key, value in values.items():
        family.add_metric([key], value)
    return family
