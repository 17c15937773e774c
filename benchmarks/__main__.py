"""Runs benchmarks, each in a process of its own, and prints one table.

python -m benchmarks            the quick ones
python -m benchmarks all        every one
python -m benchmarks NAME...    those named
"""

import json
import os
import pkgutil
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import nullcontext
from pathlib import Path

from benchmarks.harness import HEADINGS, ROOT, ROWS_FILE, migrating_once, print_table

SERVER = "BENCH_POSTGRES_URL"
NO_DATABASE, SQLITE, POSTGRESQL = "", "SQLite", "PostgreSQL"
SLOW = {"baseline_accuracy", "night", "pages", "polling", "scale", "workers"}
NEEDS = {"baseline_accuracy": "BENCH_DATA", "scale": SERVER, "workers": SERVER}
DATABASES = {
    "baseline_accuracy": (NO_DATABASE,),
    "clear_market": (NO_DATABASE,),
    "scale": (POSTGRESQL,),
    "workers": (POSTGRESQL,),
}
"""Any other is run on both."""

Cells = list[str]


def main(names: list[str]) -> int:
    modules = pkgutil.iter_modules([str(Path(__file__).parent)])
    found = [m.name for m in modules if m.name != "harness" and not m.name.startswith("_")]
    if unknown := set(names) - {"all", *found}:
        sys.exit(f"No benchmark is called {min(unknown)}. Choose from: all, {', '.join(found)}.")
    listed = [name for name in found if name in names or "all" in names or not names]
    skipped = {name: why for name in listed if (why := _why_skipped(name, asked=bool(names)))}
    chosen = [name for name in listed if name not in skipped]
    rows = sorted(_measure(chosen), key=lambda named: chosen.index(named[0]))
    table = [cells for _, cells in rows]
    table += [["", name, "skipped", why] for name, why in skipped.items()]
    if not os.environ.get(SERVER):
        table.append([POSTGRESQL, "every benchmark", "skipped", f"needs {SERVER}"])
    print_table(("Database", *HEADINGS), table)
    return int(any(cells[2] == "failed" for cells in table))


def _why_skipped(name: str, *, asked: bool) -> str:
    variable = NEEDS.get(name)
    reasons = [f"needs {variable}"] if variable and not os.environ.get(variable) else []
    if name in SLOW and not asked:
        reasons.append(f"slow: make bench BENCH_ARGS={name}")
    return "; ".join(reasons)


def _measure(names: list[str]) -> Iterator[tuple[str, Cells]]:
    server = os.environ.pop(SERVER, "")
    for database in (NO_DATABASE, SQLITE, POSTGRESQL) if server else (NO_DATABASE, SQLITE):
        if database == POSTGRESQL:
            os.environ[SERVER] = server
        some = [name for name in names if database in DATABASES.get(name, (SQLITE, POSTGRESQL))]
        with migrating_once() if database and some else nullcontext():
            for name in some:
                yield from ((name, [database, *cells]) for cells in _rows(name, database))


def _rows(name: str, database: str) -> list[Cells]:
    """Run one benchmark. What it prints besides its rows is shown only if it fails."""
    print(f"{name} {database}".strip(), end=": ", file=sys.stderr, flush=True)
    started = time.monotonic()
    with tempfile.NamedTemporaryFile("r") as gathered:
        done = subprocess.run(
            [sys.executable, "-m", f"benchmarks.{name}"],
            cwd=ROOT,
            env={**os.environ, ROWS_FILE: gathered.name},
            capture_output=True,
            text=True,
            check=False,
        )
        rows = [json.loads(line) for line in gathered]
    print(f"{time.monotonic() - started:.0f} s", file=sys.stderr)
    if done.returncode:
        print(done.stdout, done.stderr, file=sys.stderr)
        rows.append([name, "failed", "its output is above"])
    return rows


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
