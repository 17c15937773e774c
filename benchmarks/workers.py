"""A large run on PostgreSQL: two Celery workers, beside one.

It needs BENCH_POSTGRES_URL and `redis-server`. BENCH_UNITS sets the number of units.
"""

import os
import shutil
import socket
import subprocess
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path

from benchmarks import settle
from benchmarks.harness import ROOT, Row, print_rows, scratch_database, timed

UNITS = int(os.environ.get("BENCH_UNITS") or 4000)
REPEATS, PATIENCE_SECONDS = 3, 1800
WORKER = [sys.executable, "-m", "celery", "--app=folga.celery", "worker", "--concurrency=1"]


def run() -> list[Row]:
    work = f"a run of {UNITS:,} units, on two Celery workers"
    if not (os.environ.get("BENCH_POSTGRES_URL") and shutil.which("redis-server")):
        return [Row(work, "not measured", "needs BENCH_POSTGRES_URL and redis-server", "", "")]
    with scratch_database() as scratch, _private_redis(scratch.folder) as broker:
        os.environ["CELERY_BROKER_URL"] = broker
        scratch.set_up_django()
        settle.UNITS = UNITS
        settle._build_market()
        one, two = (_quickest_run(workers, scratch.folder) for workers in (1, 2))
    return [Row(work, f"{two:.2f} s", f"{one:.2f} s on one", f"{one / two:.2f}× as fast", "1.5×")]


@contextmanager
def _process(command: list[str], log: Path, ready: str) -> Iterator[None]:
    with (
        log.open("w") as output,
        subprocess.Popen(command, cwd=ROOT, stdout=output, stderr=output) as process,
    ):
        try:
            _wait(lambda: ready in log.read_text() or process.poll() is not None)
            if process.returncode is not None:
                raise RuntimeError(log.read_text())
            yield
        finally:
            process.terminate()


@contextmanager
def _private_redis(folder: Path) -> Iterator[str]:
    with socket.create_server(("127.0.0.1", 0)) as free:
        port = free.getsockname()[1]
    command = ["redis-server", "--bind", "127.0.0.1", "--port", str(port), "--save", ""]
    with _process([*command, "--dir", str(folder)], folder / "redis.log", "Ready to accept"):
        yield f"redis://127.0.0.1:{port}/0"


def _wait(condition: Callable[[], bool]) -> None:
    deadline = time.monotonic() + PATIENCE_SECONDS
    while not condition():
        if time.monotonic() > deadline:
            raise RuntimeError("The workers did not finish.")
        time.sleep(0.05)


def _quickest_run(workers: int, folder: Path) -> float:
    with ExitStack() as stack:
        for number in range(workers):
            command = [*WORKER, f"--hostname=bench{number}", "--loglevel=INFO"]
            stack.enter_context(_process(command, folder / f"worker{number}.log", " ready."))
        return min(_settle_afresh() for _ in range(REPEATS))


def _settle_afresh() -> float:
    """Return the seconds from queueing the daily job to the end of its run."""
    from django.db import connection

    from flex.jobs.queue import enqueue
    from settlement.payments.models import InstructionResult
    from settlement.runs.jobs import daily_settlement
    from settlement.runs.models import Run, UnitProgress
    from settlement.runs.staleness import mark_stale_days

    settle._forget_results()
    mark_stale_days()
    UnitProgress.objects.update(settled_to=None)
    with connection.cursor() as cursor:
        cursor.execute("VACUUM ANALYZE")
    ended = Run.objects.exclude(finished_at=None)
    before = ended.count()

    def whole_run() -> None:
        enqueue(daily_settlement)
        _wait(lambda: ended.count() > before)

    seconds = timed(whole_run)
    if InstructionResult.objects.filter(cents__gt=0).count() != UNITS:
        raise RuntimeError("Not every unit was paid.")
    return seconds


if __name__ == "__main__":
    print_rows(run())
