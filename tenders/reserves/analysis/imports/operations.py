from datetime import datetime, timedelta

from django.db import transaction

from flex.access.roles import Actor, require
from flex.audit.operations import audit
from flex.calendar.rules import quarter_at
from flex.errors import Refusal, gettext_noop
from flex.web.formats import worded
from tenders.reserves.analysis.imports.models import AnalysisDay, AnalysisFile
from tenders.reserves.analysis.imports.queries import IMPORTERS
from tenders.reserves.analysis.imports.reading import Contents
from tenders.reserves.rules.periods import market_day_of

PREVIEWS_KEPT = timedelta(days=1)
_SEALED_KINDS = (AnalysisFile.Kind.OFFERS, AnalysisFile.Kind.AWARDS, AnalysisFile.Kind.SALES)


class CannotPublish(Refusal):
    pass


class FileIsGone(Refusal):
    pass


@transaction.atomic
def hold_file(
    *, contents: Contents, name: str, kind: str, minutes: int = 60, now: datetime, by: Actor
) -> AnalysisFile:
    """Keep what was read for a preview. No analysis uses it yet."""
    require(by, *IMPORTERS)
    AnalysisFile.objects.filter(stored_at=None, read_at__lt=now - PREVIEWS_KEPT).delete()
    days = [day for day in contents.days if day]
    file = AnalysisFile.objects.create(
        kind=kind,
        name=name[:255],
        minutes=minutes,
        row_count=sum(map(len, contents.days.values())),
        first_day=min(days, default=None),
        last_day=max(days, default=None),
        warnings=[worded(warning) for warning in contents.warnings],
        read_at=now,
    )
    AnalysisDay.objects.bulk_create(
        AnalysisDay(file=file, day=day, rows=rows) for day, rows in contents.days.items()
    )
    return file


@transaction.atomic
def store_file(*, file: AnalysisFile, now: datetime, by: Actor) -> None:
    file = _locked(file, by)
    if not file.stored_at:
        file.stored_at = now
        file.save(update_fields=["stored_at"])
        audit("analysis_file.stored", by=by, name=file.name, rows=file.row_count)


@transaction.atomic
def publish_file(*, file: AnalysisFile, now: datetime, by: Actor) -> None:
    """Let every provider see and analyse it."""
    file = _locked(file, by)
    if not file.stored_at:
        raise CannotPublish(gettext_noop("Store the file before you publish it."))
    today = market_day_of(quarter_at(now))
    if file.kind in _SEALED_KINDS and file.last_day and file.last_day >= today:
        raise CannotPublish(gettext_noop("This file can be published once its last day is over."))
    if not file.published_at:
        file.published_at = now
        file.save(update_fields=["published_at"])
        audit("analysis_file.published", by=by, name=file.name)


@transaction.atomic
def remove_file(*, file: AnalysisFile, by: Actor) -> None:
    """What it replaced counts again. Nothing imported here leads to money."""
    file = _locked(file, by)
    if file.stored_at:
        audit("analysis_file.removed", by=by, name=file.name)
    file.delete()


def _locked(file: AnalysisFile, by: Actor) -> AnalysisFile:
    require(by, *IMPORTERS)
    if found := AnalysisFile.objects.select_for_update().filter(pk=file.pk).first():
        return found
    raise FileIsGone(gettext_noop("This file has been removed."))
