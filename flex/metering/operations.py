"""Storing readings."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import asdict
from datetime import date
from functools import cached_property

from django.db import connection, transaction

from flex.access.roles import Actor, Role, require, user_id_of
from flex.audit.operations import audit
from flex.batches import batches
from flex.bulk import insert_rows, marks
from flex.calendar.rules import Days
from flex.changes.operations import note_changes
from flex.metering.models import Meter, MeterDay, MeterImport, ReplacedMeterDay
from flex.metering.packing import Packed
from flex.metering.rules import (
    ImportOutcome,
    apply_readings,
    days_spanned,
    latest_whole_run,
    unbroken_runs,
)
from flex.metering.series import Series
from flex.metering.stored import meter_ids

__all__ = ["IMPORTERS", "ImportOutcome", "store_readings"]

IMPORTERS = (Role.SETTLER, Role.ADMINISTRATOR)
"""Providers are not among them: no one supplies the data that they are paid on."""

_FEWEST_METERS, _METERS_AT_ONCE = 100, 2000
_READINGS_AT_ONCE = 600_000
_ROWS_AT_ONCE = 500
_DAY_COLUMNS = ("meter_id", "day", "net_w", "reactive_var", "estimated", "source_id")


def store_readings(
    *,
    series: Sequence[Series],
    source: str,
    by: Actor,
    progress: Callable[[int, int], None] | None = None,
) -> ImportOutcome:
    """Store readings, one series for each CPE, and keep every day that they change as it stood.

    `progress` is told how many meters are done, and of how many.
    """
    require(by, *IMPORTERS)
    meters = sorted((one for one in series if len(one.quarters)), key=lambda one: one.cpe)
    if len({one.cpe for one in meters}) < len(meters):
        raise ValueError("Combine the series of each CPE before storing them.")
    with transaction.atomic():
        _register([one.cpe for one in meters])
        run = _Import(source, by)
        done = 0
        for batch in _in_batches(meters):
            run.store(batch)
            done += len(batch)
            if progress:
                progress(done, len(meters))
        if run.outcome.new or run.outcome.corrected:
            audit("readings.imported", by=by, subject=run.record, **run.audit_data())
    return run.outcome


def _in_batches(meters: Sequence[Series]) -> Iterator[list[Series]]:
    """Take many meters that have one day, and few that have a year. Any may be held whole."""
    if meters:
        span = max(one.quarters[-1] for one in meters) - min(one.quarters[0] for one in meters)
        size = max(_FEWEST_METERS, _READINGS_AT_ONCE // int(span + 1))
        yield from batches(meters, min(size, _METERS_AT_ONCE))


def _register(cpes: list[str]) -> None:
    # Writing first, though to no row, takes SQLite's lock. On PostgreSQL, imports cannot deadlock
    # because each registers all its meters, and then locks them, in one order.
    Meter.objects.filter(pk=0).update(cpe="")
    # A conflict uses up an id, so trying every meter every night would exhaust them.
    known = {cpe for some in batches(cpes) for cpe in meter_ids(some)}
    new = (Meter(cpe=cpe) for cpe in cpes if cpe not in known)
    Meter.objects.bulk_create(new, ignore_conflicts=True)


class _Import:
    """One import under way, inside its transaction."""

    def __init__(self, source: str, by: Actor) -> None:
        self.source = source[:500]
        self.by = by
        self.outcome = ImportOutcome()

    @cached_property
    def record(self) -> MeterImport:
        """Return the import's row, which exists only if something changes."""
        return MeterImport.objects.create(source=self.source, user_id=user_id_of(self.by))

    def audit_data(self) -> dict[str, object]:
        return {"source": self.source, **asdict(self.outcome)}

    def store(self, batch: Sequence[Series]) -> None:
        ids, whole = _lock([one.cpe for one in batch])
        held, row_ids = _held_days(batch, ids)
        rows: list[tuple[int | date | bytes | None, ...]] = []
        replaced: list[int] = []
        changes: list[tuple[str, Days]] = []
        grown: dict[Days, list[int]] = defaultdict(list)
        for one in batch:
            meter = ids[one.cpe]
            days, outcome = apply_readings(one, held[meter])
            self.outcome += outcome
            rows += [(meter, day, *days[day], self.record.id) for day in days]
            replaced += [row_ids[meter, day] for day in days if day in held[meter]]
            changes += [(one.cpe, run) for run in unbroken_runs(days)]
            stretch = latest_whole_run(whole.get(meter), held[meter] | days)
            if stretch and stretch != whole.get(meter):
                grown[stretch].append(meter)
        for some in batches(replaced, _ROWS_AT_ONCE):
            _set_aside(some, self.record)
        insert_rows(MeterDay, _DAY_COLUMNS, rows)
        note_changes(changes)
        for stretch, some in grown.items():
            Meter.objects.filter(pk__in=some).update(
                whole_from=stretch.first, whole_to=stretch.last
            )


def _lock(cpes: list[str]) -> tuple[dict[str, int], dict[int, Days]]:
    """Return the meters' ids and, by id, their latest runs of whole days."""
    meters = Meter.objects.filter(cpe__in=cpes).order_by("cpe").select_for_update()
    rows = meters.values_list("cpe", "id", "whole_from", "whole_to")
    whole = {pk: Days(first, last) for _, pk, first, last in rows if first and last}
    return {cpe: pk for cpe, pk, _, _ in rows}, whole


def _held_days(
    batch: Sequence[Series], ids: dict[str, int]
) -> tuple[dict[int, dict[date, Packed]], dict[tuple[int, date], int]]:
    """Return the stored days that the batch may touch, and the ids of their rows."""
    spans = [days_spanned(one) for one in batch]
    rows = MeterDay.objects.filter(
        meter_id__in=ids.values(),
        day__range=(min(span.first for span in spans), max(span.last for span in spans)),
    ).values_list("id", "meter_id", "day", "net_w", "reactive_var", "estimated")
    held: dict[int, dict[date, Packed]] = defaultdict(dict)
    row_ids = {}
    for row_id, meter, day, *packed in rows:
        held[meter][day] = Packed._make(packed)
        row_ids[meter, day] = row_id
    return held, row_ids


def _set_aside(row_ids: list[int], replaced_by: MeterImport) -> None:
    chosen = f"FROM {MeterDay._meta.db_table} WHERE id IN ({marks(row_ids)})"
    columns = ", ".join(_DAY_COLUMNS)
    with connection.cursor() as cursor:
        cursor.execute(
            f"INSERT INTO {ReplacedMeterDay._meta.db_table} ({columns}, replaced_by_id) "
            f"SELECT {columns}, %s {chosen}",
            [replaced_by.id, *row_ids],
        )
        cursor.execute(f"DELETE {chosen}", row_ids)
