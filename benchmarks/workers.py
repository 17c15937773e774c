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
from contextlib import AbstractContextManager, contextmanager
from pathlib import Path
from statistics import median

from benchmarks._activated_units import build, check_paid, forget_results
from benchmarks.harness import ROOT, Row, print_rows, scratch_database, timed

UNITS = int(os.environ.get("BENCH_UNITS") or 4000)
REPEATS, PATIENCE_SECONDS = 5, 1800
WORKER = [sys.executable, "-m", "celery", "--app=folga.celery", "worker", "--concurrency=1"]


def run() -> list[Row]:
    work = f"a run of {UNITS:,} units, on two Celery workers"
    if not (os.environ.get("BENCH_POSTGRES_URL") and shutil.which("redis-server")):
        return [Row(work, "not measured", "needs BENCH_POSTGRES_URL and redis-server", "", "")]
    with scratch_database() as scratch, _private_redis(scratch.folder) as broker:
        os.environ["CELERY_BROKER_URL"] = broker
        scratch.set_up_django()
        build(UNITS)
        with _worker("first", scratch.folder), _worker("second", scratch.folder):
            _settle_afresh()  # Each worker imports what it needs.
            rounds = [(_run_on(workers=1), _run_on(workers=2)) for _ in range(REPEATS)]
    one, two = map(median, zip(*rounds, strict=True))
    gains = sorted(alone / together for alone, together in rounds)
    ratio = f"{median(gains):.2f}× as fast ({gains[0]:.2f} to {gains[-1]:.2f})"
    return [Row(work, f"{two:.2f} s", f"{one:.2f} s on one", ratio, "1.5×")]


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


def _worker(name: str, folder: Path) -> AbstractContextManager[None]:
    command = [*WORKER, f"--hostname={name}@bench", "--loglevel=INFO"]
    return _process(command, folder / f"{name}.log", " ready.")


def _run_on(*, workers: int) -> float:
    """Runs on one and on two workers take turns, so that a slow spell weighs on both alike."""
    from folga.celery import app

    order = app.control.add_consumer if workers == 2 else app.control.cancel_consumer
    if not order(app.conf.task_default_queue, destination=["second@bench"], reply=True, timeout=30):
        raise RuntimeError("The second worker did not answer.")
    time.sleep(2)  # It may be waiting for a job on the queue that it has just left.
    return _settle_afresh()


def _settle_afresh() -> float:
    """Return the seconds from queueing the daily job to the end of its run."""
    from django.db import connection

    from flex.jobs.queue import enqueue
    from settlement.runs.jobs import daily_settlement
    from settlement.runs.models import Run, UnitProgress
    from settlement.runs.staleness import mark_stale_days

    forget_results()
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
    check_paid(UNITS)
    return seconds


if __name__ == "__main__":
    print_rows(run())
