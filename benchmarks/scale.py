"""`import_readings` and `settle` at ten times their usual size, beside that size, on PostgreSQL.

python -m benchmarks.scale [METERS [UNITS]] gives the smaller size.
"""

import os
import shutil
import sys
import tempfile
from collections.abc import Iterator

from benchmarks._activated_units import ASSETS_IN_A_UNIT
from benchmarks.harness import (
    Row,
    Scratch,
    Usage,
    migrating_once,
    print_rows,
    run_python,
    scratch_database,
)
from benchmarks.import_readings import write_readings
from benchmarks.settle import COMMAND

TIMES, DAYS, BYTES_IN_A_ROW = 10, 60, 70
HISTORY_DAYS = 15
"""The day that is settled and the two weeks that hold its ten working days."""
TARGET = "at most 12×, under 1.5 GB"


def run(meters: int = 1000, units: int = 1000) -> Iterator[Row]:
    readings = TIMES * meters * DAYS * 96
    if lack := _lacking(readings):
        yield Row("ten times the size", "skipped", lack, "", "")
        return
    with migrating_once():
        work = f"import_readings, {readings:,} readings"
        yield _compared(work, _import(meters), _import(TIMES * meters))
        work = f"settle --json, {TIMES * units * ASSETS_IN_A_UNIT:,} assets"
        yield _compared(work, _settle(units), _settle(TIMES * units))


def _lacking(readings: int) -> str:
    if not os.environ.get("BENCH_POSTGRES_URL"):
        return "needs BENCH_POSTGRES_URL"
    folder, size = tempfile.gettempdir(), readings * BYTES_IN_A_ROW
    return f"needs {size / 1e9:.1f} GB in {folder}" if shutil.disk_usage(folder).free < size else ""


def _compared(work: str, small: Usage, large: Usage) -> Row:
    ratio = f"{large.seconds / small.seconds:.1f}×"
    return Row(work, str(large), f"a tenth of it: {small}", ratio, TARGET)


def _import(meters: int) -> Usage:
    with scratch_database() as scratch:
        path = scratch.folder / "readings.csv"
        write_readings(path, meters, DAYS)
        with path.open("ab") as file:  # Else the disk would write it out during the import.
            os.fsync(file.fileno())
        return scratch.manage("import_readings", path)


def _settle(units: int) -> Usage:
    with scratch_database() as scratch:
        _call(scratch, f"build({units}, {HISTORY_DAYS})")
        usage = scratch.manage(*COMMAND)
        _call(scratch, f"check_paid({units})")
    return usage


def _call(scratch: Scratch, call: str) -> None:
    """Use another process, since each can have only one database."""
    script = f"import django, benchmarks._activated_units as units; django.setup(); units.{call}"
    run_python(["-c", script], {**scratch.environment, "DJANGO_SETTINGS_MODULE": "folga.settings"})


if __name__ == "__main__":
    print_rows(run(*map(int, sys.argv[1:])))
