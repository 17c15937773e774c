import json
import zlib
from collections.abc import Sequence
from datetime import date, datetime, timedelta

from django.db import transaction

from flex.access.roles import Actor, Role, require, user_id_of
from flex.audit.operations import audit
from flex.errors import gettext_noop
from settlement.reserves.inputs.models import TsoImport, TsoSeries
from settlement.reserves.inputs.queries import known_units
from settlement.reserves.inputs.rules import BadEntry, Changes, Entry, laid_out
from settlement.reserves.inputs.summary import differs, with_earlier
from settlement.reserves.results.models import DayProgress
from settlement.reserves.rules.reported import Reported

IMPORTERS = (Role.SETTLER,)
_PREVIEWS_LAST = timedelta(days=1)


def checked(entries: Sequence[Entry]) -> Changes:
    if not entries:
        raise BadEntry(gettext_noop("There is no value to import."))
    return laid_out(entries, known_units())


@transaction.atomic
def import_entries(entries: Sequence[Entry], *, source: str, now: datetime, by: Actor) -> TsoImport:
    """Store all of them or none."""
    require(by, *IMPORTERS)
    origin = TsoImport.objects.create(source=source[:255], read_at=now, user_id=user_id_of(by))
    return _store(origin, checked(entries), now, by)


@transaction.atomic
def preview_entries(
    entries: Sequence[Entry], *, source: str, now: datetime, by: Actor
) -> TsoImport:
    """Keep them for `confirm_import`. Until then they count for nothing."""
    require(by, *IMPORTERS)
    rows = [[kind, unit, str(day), cells] for (kind, unit, day), cells in checked(entries).items()]
    TsoImport.objects.filter(stored_at=None, read_at__lt=now - _PREVIEWS_LAST).delete()
    draft = zlib.compress(json.dumps(rows).encode())
    return TsoImport.objects.create(
        source=source[:255], read_at=now, draft=draft, user_id=user_id_of(by)
    )


def drafted(origin: TsoImport) -> Changes:
    rows = json.loads(zlib.decompress(origin.draft)) if origin.draft else []
    return {(Reported(k), unit, date.fromisoformat(day)): cells for k, unit, day, cells in rows}


@transaction.atomic
def confirm_import(origin: TsoImport, *, now: datetime, by: Actor) -> TsoImport:
    """A second confirmation does nothing."""
    require(by, *IMPORTERS)
    origin = TsoImport.objects.select_for_update().get(pk=origin.pk)
    return origin if origin.stored_at else _store(origin, drafted(origin), now, by)


def _store(origin: TsoImport, changes: Changes, now: datetime, by: Actor) -> TsoImport:
    rows = [
        TsoSeries(kind=kind, unit_id=unit_id, day=day, values=cells, origin=origin)
        for (kind, unit_id, day), pairs in with_earlier(changes).items()
        for cells in [[cell if differs(old, cell) else None for old, cell in pairs]]
        if any(cell is not None for cell in cells)
    ]
    TsoSeries.objects.bulk_create(rows, batch_size=1000)
    DayProgress.objects.filter(day__in={row.day for row in rows}).update(digest="")
    origin.stored_at, origin.draft, origin.user_id = now, None, user_id_of(by)
    origin.save()
    audit("tso_values.imported", by=by, source=origin.source, count=len(rows))
    return origin
