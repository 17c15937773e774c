from concurrent.futures import ThreadPoolExecutor
from datetime import date

import numpy as np
import pytest
from django.core.exceptions import PermissionDenied
from django.db import connection

from flex.access.roles import SYSTEM, Role
from flex.audit.models import AuditEntry
from flex.calendar.rules import Days, Period
from flex.changes.models import InputChange
from flex.metering import operations
from flex.metering.models import Meter, MeterDay, MeterImport, ReplacedMeterDay
from flex.metering.operations import ImportOutcome, store_readings
from flex.metering.packing import DayGrid, Packed
from flex.metering.series import MISSING, Series
from tests.flex.metering.samples import CPE, OTHER_CPE, listed, series_from

pytestmark = pytest.mark.django_db
NOON = "2026-03-02T12:00Z"


def store(*series, by=SYSTEM):
    return store_readings(series=series, source="test", by=by)


def held(model=MeterDay, cpe=CPE):
    readings = []
    for row in model.objects.filter(meter__cpe=cpe).order_by("day", "id"):
        grid, period = DayGrid.empty(1), Period.of_day(row.day)
        assert len(row.net_w) == 4 * len(period)
        grid.unpack(0, Packed(row.net_w, row.reactive_var, row.estimated))
        at = np.flatnonzero(grid.net_w[0] != MISSING)
        columns = (grid.net_w[0, at], grid.reactive_var[0, at], grid.estimated[0, at])
        readings += listed(Series(cpe, period.start + at, *columns))
    return readings


@pytest.mark.parametrize("share", [1.0, 0.3, 0.005])
def test_storing_and_reading_back_loses_nothing_on_any_day_of_the_year(share):
    random, year = np.random.default_rng(7), Days(date(2028, 1, 1), date(2028, 12, 31)).period
    quarters = np.arange(year.start, year.end)[random.random(len(year)) < share]
    net_w, reactive = random.integers(-2 * 10**9, 2 * 10**9, (2, len(quarters)), np.int32)
    reactive[random.random(len(quarters)) < 0.5] = MISSING
    series = Series(CPE, quarters, net_w, reactive, random.random(len(quarters)) < 0.1)
    assert store(series) == ImportOutcome(new=len(quarters))
    assert held() == listed(series)


def test_a_correction_keeps_the_day_that_it_replaces():
    first = series_from(NOON, [1, 2])
    store(first)
    assert store(series_from(NOON, [1, 5, 3])) == ImportOutcome(new=1, corrected=1, unchanged=1)
    assert [reading[1] for reading in held()] == [1, 5, 3]
    assert held(ReplacedMeterDay) == listed(first)
    old = ReplacedMeterDay.objects.get()
    assert old.source != old.replaced_by == MeterDay.objects.get().source


@pytest.mark.parametrize(
    ("earlier", "later", "outcome", "kept"),
    [
        ((1, 7, True), (2, MISSING, False), ImportOutcome(corrected=1), (2, None, False)),
        ((1, 7, True), (1, 7, False), ImportOutcome(corrected=1), (1, 7, False)),
        ((1, 7, True), (2, 7, True), ImportOutcome(corrected=1), (2, 7, True)),
        ((1, 7, False), (2, 8, True), ImportOutcome(estimates_ignored=1), (1, 7, False)),
        ((1, 7, False), (1, MISSING, False), ImportOutcome(unchanged=1), (1, 7, False)),
        ((1, 7, False), (1, 8, False), ImportOutcome(corrected=1), (1, 8, False)),
    ],
)
def test_what_a_later_reading_does_to_an_earlier_one(earlier, later, outcome, kept):
    outcomes = [
        store(series_from(NOON, [net], reactive=reactive, estimated=estimated))
        for net, reactive, estimated in (earlier, later)
    ]
    assert (outcomes[1], held()[0][1:]) == (outcome, kept)


def test_importing_the_same_again_leaves_no_trace():
    for _ in range(2):
        store(series_from(NOON, [1, 2]))
    models = (MeterDay, MeterImport, InputChange, AuditEntry, ReplacedMeterDay)
    assert [model.objects.count() for model in models] == [1, 1, 1, 1, 0]


def test_only_the_meters_and_days_that_changed_are_noted():
    values, other = [1] * 96 * 4, series_from(NOON, [1], cpe=OTHER_CPE)
    store(series_from("2026-03-02T00:00Z", values), other)
    InputChange.objects.all().delete()
    values[0] = values[96] = values[-1] = 2
    store(series_from("2026-03-02T00:00Z", values), other)
    changes = InputChange.objects.order_by("first_day")
    assert [(c.cpe, c.first_day.day, c.last_day.day) for c in changes] == [(CPE, 2, 3), (CPE, 5, 5)]


@pytest.mark.parametrize("role", [None, *Role])
def test_only_settlers_and_administrators_store_readings(user_with, role):
    user = user_with(role)
    if role in (Role.SETTLER, Role.ADMINISTRATOR):
        store(series_from(NOON, [1]), by=user)
        assert MeterImport.objects.get().user == user
    else:
        with pytest.raises(PermissionDenied):
            store(series_from(NOON, [1]), by=user)


def test_a_failure_part_way_stores_nothing(monkeypatch):
    def fail(done, total):
        if done == total:
            raise OSError

    monkeypatch.setattr(operations, "_METERS_AT_ONCE", 1)
    both = [series_from(NOON, [1]), series_from(NOON, [1], cpe=OTHER_CPE)]
    with pytest.raises(OSError):  # noqa: PT011
        store_readings(series=both, source="test", by=SYSTEM, progress=fail)
    assert not Meter.objects.exists()


@pytest.mark.django_db(transaction=True)
def test_imports_at_the_same_time_all_take_effect():
    if connection.vendor == "sqlite" and connection.is_in_memory_db():
        pytest.skip("threads cannot wait for a database in memory")

    def store_hour(hour):
        try:
            cpes = [CPE, OTHER_CPE][:: 1 if hour % 2 else -1]
            store(*(series_from(f"2026-03-02T{hour:02}:00Z", [hour], cpe=cpe) for cpe in cpes))
        finally:
            connection.close()

    with ThreadPoolExecutor(4) as pool:
        list(pool.map(store_hour, range(12)))
    for cpe in (CPE, OTHER_CPE):
        assert [reading[1] for reading in held(cpe=cpe)] == list(range(12))


def test_importing_a_known_meter_again_uses_up_no_id():
    # At six million meters a night, 32-bit ids would otherwise last less than a year.
    for watts in range(3):
        store(series_from(NOON, [watts]))
    store(series_from(NOON, [1], cpe=OTHER_CPE))
    ids = dict(Meter.objects.values_list("cpe", "id"))
    assert ids[OTHER_CPE] == ids[CPE] + 1


def test_a_meters_run_of_whole_days_never_spans_a_gap_or_an_estimate():
    def after(day, count=96, **kind):
        store(series_from(f"2026-03-{day:02}T00:00Z", [1] * count, **kind))
        run = Meter.objects.values_list("whole_from", "whole_to").get()
        return tuple(one and one.day for one in run)

    assert after(2, 95) == (None, None)
    assert after(3, 2 * 96) == (3, 4)
    assert after(2) == (2, 4)
    assert after(5, estimated=True) == (2, 4)
    assert after(6) == (6, 6)
    assert after(6, estimated=True) == (6, 6)
    assert after(1) == (6, 6)
    assert after(5) == (5, 6)
    assert after(29, 92) == (29, 29)
