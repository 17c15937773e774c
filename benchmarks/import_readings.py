"""`import_readings` beside pandas merely reading the same file, and the bytes that it stores.

python -m benchmarks.import_readings [METERS [DAYS]]
"""

import sqlite3
import sys
from contextlib import closing
from datetime import date
from pathlib import Path

import numpy as np
import pyarrow as pa
from pyarrow import compute

from benchmarks.harness import Row, Scratch, print_rows, run_python, scratch_database
from flex.assets.rules import cpe_for
from flex.calendar.rules import ONE_DAY, Days, start_of, utc_text

FIRST_DAY = date(2026, 1, 5)
LARGEST_KW = 2000
PANDAS = "import pandas, sys; pandas.to_datetime(pandas.read_csv(sys.argv[1])['start'], utc=True)"


def write_readings(
    path: Path,
    meters: int,
    days: int,
    *,
    reactive: bool = False,
    first_meter: int = 0,
    first_day: date = FIRST_DAY,
) -> int:
    """Write synthetic readings in the plain layout: each meter has its own size, 1 % estimates."""
    random = np.random.default_rng(1)
    period = Days(first_day, first_day + (days - 1) * ONE_DAY).period
    starts = pa.array([f",{utc_text(start_of(quarter))}," for quarter in period])
    units = pa.array([str(number) for number in range(LARGEST_KW)])
    thousandths = pa.array([f".{number:03}" for number in range(1000)])
    endings = pa.array([",measured\n", ",estimated\n"])

    def powers(largest_kw: float) -> list[pa.Array]:
        watts = random.integers(0, int(1000 * largest_kw), len(starts))
        return [units.take(watts // 1000), thousandths.take(watts % 1000)]

    with path.open("wb") as file:
        file.write(b"cpe,start,import_kw,export_kw,reactive_kvar,status\n")
        for meter in range(first_meter, first_meter + meters):
            size = random.uniform(20, LARGEST_KW)
            cells = [cpe_for(2 * 10**12 + meter), starts, *powers(size), ",0.000,"]
            cells += powers(size / 3) if reactive else []
            cells.append(endings.take((random.random(len(starts)) < 0.01).astype(np.int8)))
            lines = compute.binary_join_element_wise(*cells, "")
            file.write(lines.buffers()[2][: compute.sum(compute.binary_length(lines)).as_py()])
    return meters * len(starts)


def stored_bytes(scratch: Scratch) -> int:
    """Return the size of the whole database, with its indexes."""
    url = scratch.environment["DATABASE_URL"]
    if url.startswith("sqlite"):
        with closing(sqlite3.connect(url.removeprefix("sqlite:///"))) as database:
            query = "SELECT page_count * page_size FROM pragma_page_count, pragma_page_size"
            return database.execute(query).fetchone()[0]
    import psycopg

    with psycopg.connect(url) as connection:
        return connection.execute("SELECT pg_database_size(current_database())").fetchall()[0][0]


def _storage(work: str, each: float, *, integers: int) -> Row:
    floor = 4 * integers
    measured, beside = f"{each:.2f} bytes a reading", f"floor: {floor} bytes of 32-bit integers"
    return Row(work, measured, beside, f"{each / floor:.2f}×", "at most 8 bytes, aim 5")


def run(meters: int = 1000, days: int = 60) -> list[Row]:
    with scratch_database() as scratch:
        path = scratch.folder / "readings.csv"
        readings = write_readings(path, meters, days)
        empty = stored_bytes(scratch)
        peer = run_python(["-c", PANDAS, path])
        ours = scratch.manage("import_readings", path)
        active = stored_bytes(scratch) - empty
        write_readings(path, meters, days, reactive=True, first_meter=meters)
        scratch.manage("import_readings", path)
        both = stored_bytes(scratch) - empty - active
    return [
        Row(
            work=f"import_readings, {meters:,} meters × {days} days",
            measured=str(ours),
            beside=f"pandas: {peer}",
            ratio=f"{ours.seconds / peer.seconds:.2f}×",
            target="at most 2×, aim 1×; under 1 GB",
        ),
        _storage(f"storage of {readings:,} readings, with indexes", active / readings, integers=1),
        _storage("the same, each with reactive power", both / readings, integers=2),
    ]


if __name__ == "__main__":
    print_rows(run(*map(int, sys.argv[1:])))
