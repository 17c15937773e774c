import logging
from dataclasses import asdict

from django.core.exceptions import PermissionDenied
from django.db import InterfaceError, OperationalError, transaction
from django.utils import timezone

from flex.api.problems import code_of
from flex.errors import Refusal
from flex.metering.operations import store_readings
from flex.metering.queued.models import QueuedFile
from flex.metering.reading import read_meter_file
from flex.metering.uploads.operations import QUESTIONS

WARNINGS_KEPT = 100
logger = logging.getLogger(__name__)


def store_queued_files() -> None:
    """Store every waiting file. Each worker takes the oldest, so no correction is overtaken."""
    waiting = QueuedFile.objects.filter(status=QueuedFile.Status.QUEUED)
    while file := waiting.order_by("pk").first():
        try:
            _store(file)
        except Refusal as refusal:
            _fail(file, code_of(refusal), str(refusal), QUESTIONS.get(type(refusal), "file"))
        except PermissionDenied:
            _fail(file, "permission_denied", "The client that sent it was revoked meanwhile.")
        except (OperationalError, InterfaceError):
            raise  # The database is busy or away. The file keeps its place.
        except Exception:
            logger.exception("Meter file %s could not be stored.", file.pk)
            _fail(file, "server_error", "The server could not store it. Its log says why.")


def _store(file: QueuedFile) -> None:
    read = read_meter_file(bytes(file.content), name=file.name, **file.answers)
    read = read.seen_at(timezone.now())
    row = QueuedFile.objects.filter(pk=file.pk, status=QueuedFile.Status.QUEUED)
    with transaction.atomic():
        if row.select_for_update().values_list("pk").first():
            outcome = store_readings(series=read.series, source=file.name, by=file.user)
            row.update(
                status=QueuedFile.Status.DONE,
                content=b"",
                outcome=asdict(outcome),
                warnings=[_plain(str(warning)) for warning in read.warnings[:WARNINGS_KEPT]],
            )


def _fail(file: QueuedFile, code: str, detail: str, field: str = "file") -> None:
    error = {"code": code, "field": field, "detail": _plain(detail)}
    row = QueuedFile.objects.filter(pk=file.pk, status=QueuedFile.Status.QUEUED)
    row.update(status=QueuedFile.Status.FAILED, content=b"", error=error)


def _plain(text: str) -> str:
    """A message may quote a file's bytes, and PostgreSQL refuses some of them."""
    return "".join(char if char.isprintable() else " " for char in text)
