"""What the benchmarks share: timing, a scratch database and the table of results."""

import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import astuple, dataclass
from pathlib import Path

from rich.console import Console
from rich.table import Table

ROOT = Path(__file__).resolve().parent.parent


@dataclass(frozen=True)
class Row:
    """One result, in words and with its units."""

    work: str
    measured: str
    beside: str
    ratio: str
    target: str


@dataclass(frozen=True)
class Usage:
    """What a whole process took."""

    seconds: float
    cpu_seconds: float
    peak_mb: float


@dataclass(frozen=True)
class Scratch:
    """A temporary folder, and the environment of a migrated, empty database."""

    folder: Path
    environment: Mapping[str, str]

    def manage(self, *arguments: object) -> Usage:
        return run_python([ROOT / "manage.py", *arguments], self.environment)

    def set_up_django(self) -> None:
        """Point this process at the database. A process can do so only once."""
        import django

        os.environ.update(self.environment, DJANGO_SETTINGS_MODULE="folga.settings")
        django.setup()


def run_python(arguments: Sequence[object], environment: Mapping[str, str] | None = None) -> Usage:
    """Run Python to its end, in a process of its own."""
    command = [sys.executable, *map(str, arguments)]
    variables = {**os.environ, **(environment or {})}
    started = time.perf_counter()
    with subprocess.Popen(command, cwd=ROOT, env=variables, stdout=subprocess.DEVNULL) as process:
        _, status, usage = os.wait4(process.pid, 0)
        process.returncode = os.waitstatus_to_exitcode(status)
    if process.returncode:
        raise subprocess.CalledProcessError(process.returncode, command)
    peak_bytes = usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024)
    return Usage(time.perf_counter() - started, usage.ru_utime + usage.ru_stime, peak_bytes / 1e6)


def timed(work: Callable[[], object], *, repeats: int = 1) -> float:
    """Return the seconds of the quickest run."""
    times = []
    for _ in range(repeats):
        started = time.perf_counter()
        work()
        times.append(time.perf_counter() - started)
    return min(times)


@contextmanager
def scratch_database() -> Iterator[Scratch]:
    """Yield a new SQLite database or, given BENCH_POSTGRES_URL, a new one on that server."""
    with tempfile.TemporaryDirectory(prefix="folga_bench_") as name, _database(Path(name)) as url:
        scratch = Scratch(Path(name), {"FOLGA_DATA_DIR": name, "DATABASE_URL": url})
        scratch.manage("migrate")
        yield scratch


@contextmanager
def _database(folder: Path) -> Iterator[str]:
    server = os.environ.get("BENCH_POSTGRES_URL")
    if not server:
        yield f"sqlite:///{folder / 'bench.sqlite3'}"
        return
    import psycopg

    with psycopg.connect(server, autocommit=True) as connection:
        connection.execute(f'CREATE DATABASE "{folder.name}"')
        try:
            yield f"{server.rpartition('/')[0]}/{folder.name}"
        finally:
            connection.execute(f'DROP DATABASE "{folder.name}" WITH (FORCE)')


def print_rows(rows: Iterable[Row]) -> None:
    table = Table("Work", "Measured", "Beside", "Ratio", "Target")
    for row in rows:
        table.add_row(*astuple(row))
    Console(width=None if sys.stdout.isatty() else 160, markup=False).print(table)
