"""What the benchmarks share: timing, a scratch database and the table of results."""

import compileall
import json
import os
import shutil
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
ROWS_FILE = "BENCH_ROWS_FILE"
"""The variable that names a file in which rows are gathered, instead of being printed."""
_TEMPLATE = "BENCH_TEMPLATE"
HEADINGS = ("Work", "Measured", "Beside", "Ratio", "Target")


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
    """Never less than the most that the process which started it has held."""

    def __str__(self) -> str:
        return f"{self.seconds:.2f} s ({self.cpu_seconds:.1f} s CPU), {self.peak_mb:.0f} MB"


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
    template = Path(os.environ[_TEMPLATE]) if _TEMPLATE in os.environ else None
    with (
        tempfile.TemporaryDirectory(prefix="folga_bench_") as name,
        _database(Path(name), template) as url,
    ):
        scratch = Scratch(Path(name), {"FOLGA_DATA_DIR": name, "DATABASE_URL": url})
        if template:
            shutil.copytree(template, name, dirs_exist_ok=True)
        else:
            _compile_sources()
            scratch.manage("migrate")
        yield scratch


@contextmanager
def migrating_once() -> Iterator[None]:
    """Make every scratch database, in this process and those that it starts, a copy of one."""
    if _TEMPLATE in os.environ:
        yield
        return
    with scratch_database() as template:
        os.environ[_TEMPLATE] = str(template.folder)
        try:
            yield
        finally:
            del os.environ[_TEMPLATE]


def _compile_sources() -> None:
    """An installed Folga has its bytecode, as the libraries beside which it is measured do."""
    for package in ("folga", "settlement", "tenders", "baseline", "flex"):
        compileall.compile_dir(ROOT / package, quiet=1)


@contextmanager
def _database(folder: Path, template: Path | None) -> Iterator[str]:
    server = os.environ.get("BENCH_POSTGRES_URL")
    if not server:
        yield f"sqlite:///{folder / 'bench.sqlite3'}"
        return
    import psycopg

    with psycopg.connect(server, autocommit=True) as connection:
        like = f' TEMPLATE "{template.name}"' if template else ""
        connection.execute(f'CREATE DATABASE "{folder.name}"{like}')
        try:
            yield f"{server.rpartition('/')[0]}/{folder.name}"
        finally:
            connection.execute(f'DROP DATABASE "{folder.name}" WITH (FORCE)')


def print_rows(rows: Iterable[Row]) -> None:
    if gathered := os.environ.get(ROWS_FILE):
        with Path(gathered).open("a", buffering=1) as file:
            file.writelines(f"{json.dumps(astuple(row))}\n" for row in rows)
    else:
        print_table(HEADINGS, map(astuple, rows))


def print_table(headings: Sequence[str], rows: Iterable[Sequence[str]]) -> None:
    table = Table(*headings)
    for row in rows:
        table.add_row(*row)
    Console(width=None if sys.stdout.isatty() else 200, markup=False).print(table)
