"""`import_readings` beside pandas merely reading the same file, and the bytes that it stores.

python -m benchmarks.import_readings [METERS [DAYS]]
"""

import sqlite3
import sys
from contextlib import closing
from datetime import date
from pathlib import Path

import numpy as np

from benchmarks.harness import Row, Scratch, Usage, print_rows, run_python, scratch_database
from flex.assets.rules import cpe_for
from flex.calendar.rules import ONE_DAY, Days, start_of, utc_text

FIRST_DAY = date(2026, 1, 5)
PANDAS = "import pandas, sys; pandas.to_datetime(pandas.read_csv(sys.argv[1])['start'], utc=True)"


def write_readings(path: Path, meters: int, days: int) -> int:
    """Write synthetic readings in the plain layout: each meter has its own size, 1 % estimates."""
    random = np.random.default_rng(1)
    period = Days(FIRST_DAY, FIRST_DAY + (days - 1) * ONE_DAY).period
    starts = [utc_text(start_of(quarter)) for quarter in period]
    with path.open("w") as file:
        file.write("cpe,start,import_kw,export_kw,reactive_kvar,status\n")
        for meter in range(meters):
            cpe = cpe_for(2_000_000_000_000 + meter)
            powers = (random.uniform(20, 2000) * random.random(len(starts))).tolist()
            statuses = np.where(random.random(len(starts)) < 0.01, "estimated", "measured").tolist()
            rows = zip(starts, powers, statuses, strict=True)
            file.write("".join([f"{cpe},{at},{kw:.3f},0.000,,{word}\n" for at, kw, word in rows]))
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


def _worded(usage: Usage) -> str:
    return f"{usage.seconds:.1f} s ({usage.cpu_seconds:.1f} s CPU), {usage.peak_mb:.0f} MB"


def run(meters: int = 1000, days: int = 60) -> list[Row]:
    with scratch_database() as scratch:
        path = scratch.folder / "readings.csv"
        readings = write_readings(path, meters, days)
        empty = stored_bytes(scratch)
        peer = run_python(["-c", PANDAS, path])
        ours = scratch.manage("import_readings", path)
        each = (stored_bytes(scratch) - empty) / readings
    return [
        Row(
            work=f"import_readings, {meters:,} meters × {days} days",
            measured=_worded(ours),
            beside=f"pandas: {_worded(peer)}",
            ratio=f"{ours.seconds / peer.seconds:.2f}×",
            target="at most 2×, under 1 GB",
        ),
        Row(
            work=f"storage of {readings:,} readings, with indexes",
            measured=f"{each:.2f} bytes a reading",
            beside="floor: one 32-bit integer",
            ratio=f"{each / 4:.2f}×",
            target="at most 8 bytes",
        ),
    ]


if __name__ == "__main__":
    print_rows(run(*map(int, sys.argv[1:])))
