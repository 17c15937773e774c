import fcntl
import logging
from collections.abc import Mapping
from datetime import datetime, timedelta
from pathlib import Path
from typing import Any

from django.conf import settings
from django.core.cache import cache
from django.db import InterfaceError, OperationalError, transaction
from django.urls import reverse
from django.utils import timezone

from flex.access.roles import SYSTEM
from flex.errors import Message, Refusal
from flex.metering.folder.files import REFUSED, REPEATED, STORED, Arrival, arrivals
from flex.metering.folder.models import FolderFile
from flex.metering.operations import IMPORTERS, store_readings
from flex.metering.reading import read_meter_file
from flex.notifications.operations import notify
from flex.notifications.queries import staff_with

QUIET_SECONDS = 120
STALLED_AFTER = timedelta(hours=1)
TELL_AGAIN_AFTER = timedelta(days=1)
logger = logging.getLogger(__name__)


def import_watched_folder() -> None:
    if not (folder := getattr(settings, "FOLGA_METER_FOLDER", "")):
        return
    try:
        _import_from(Path(folder))
    except OSError as error:
        _tell_unusable(folder, error)


def _import_from(folder: Path) -> None:
    with open(folder / ".lock", "a") as lock:
        try:
            fcntl.flock(lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            return  # Another worker is at it. Two could store a correction before its original.
        quiet = timedelta(seconds=getattr(settings, "FOLGA_METER_FOLDER_QUIET", QUIET_SECONDS))
        options = getattr(settings, "FOLGA_METER_FOLDER_OPTIONS", {})
        for file in arrivals(folder):
            if file.quiet_for(now := timezone.now()) < quiet:
                return  # Later files wait too, since they may correct this one.
            _take(file, options, now, may_be_cut=bool(quiet))


def _tell_unusable(folder: str, error: OSError) -> None:
    """Log it each time, and e-mail once a day: no readings arrive until someone mends it."""
    logger.error("The watched folder %s cannot be used: %s", folder, error)
    if cache.add("folga-meter-folder-unusable", True, TELL_AGAIN_AFTER.total_seconds()):
        notify(
            staff_with(*IMPORTERS),
            subject=Message("The watched folder cannot be used"),
            body=Message(
                "No meter file is stored until the worker can read and write in %(folder)s. "
                "The system says: %(error)s",
                {"folder": folder, "error": str(error)},
            ),
            url=reverse("flex:meter_imports"),
        )


def _take(file: Arrival, options: Mapping[str, Any], now: datetime, *, may_be_cut: bool) -> None:
    try:
        if not (may_be_cut and file.ends_in_mid_line()):
            _store(file, options, now)
        elif file.quiet_for(now) >= STALLED_AFTER:
            reason = Message(
                "Its last line is unfinished, so it may have been cut short. If it is whole, "
                "upload it in the portal."
            )
            _refuse(file, reason, now)
    except Refusal as refusal:
        _refuse(file, refusal.message, now)
    except (OperationalError, InterfaceError):
        raise  # The database is busy or away. The file keeps its place.
    except Exception:
        logger.exception("The meter file %s could not be stored.", file.name)
        _refuse(file, Message("The server could not read or store it. Its log says why."), now)


def _store(file: Arrival, options: Mapping[str, Any], now: datetime) -> None:
    digest = file.sha256()
    if FolderFile.objects.filter(sha256=digest, is_stored=True).exists():
        # Stored again, it would undo the corrections that came after it.
        _put_away(file, REPEATED, now)
        return
    read = read_meter_file(file.path, name=file.name, **options)
    if not file.is_unchanged():
        return
    with transaction.atomic():
        FolderFile.objects.create(name=file.name, sha256=digest, taken_at=now, is_stored=True)
        store_readings(series=read.series, source=file.name, by=SYSTEM)
    logger.info("The meter file %s was stored.", file.name)
    _put_away(file, STORED, now, "\n".join(map(str, read.seen_at(now).warnings)))


def _put_away(file: Arrival, outcome: str, now: datetime, note: str = "") -> None:
    try:
        file.move_to(outcome, now, note)
    except OSError:  # Its readings are stored, so this must not be told as a refusal.
        logger.exception("The meter file %s could not be moved to %s/.", file.name, outcome)


@transaction.atomic
def _refuse(file: Arrival, reason: Message, now: datetime) -> None:
    if not file.is_unchanged():
        return
    FolderFile.objects.create(name=file.name, taken_at=now, is_stored=False)
    notify(
        staff_with(*IMPORTERS),
        subject=Message("The meter file %(name)s was refused", {"name": file.name}),
        body=Message(
            "%(reason)s\n\nNothing in it was stored. It is in “refused”, in the watched folder.",
            {"reason": reason},
        ),
        url=reverse("flex:meter_imports"),
    )
    file.move_to(REFUSED, now, str(reason))
    logger.warning("The meter file %s was refused: %s", file.name, reason)
