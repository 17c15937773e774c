"""Real processes to break, and a gate that holds a transaction at a chosen row."""

import os
import signal
import subprocess
import sys
import time
from contextlib import contextmanager, suppress
from urllib.parse import urlsplit

import psycopg
import pytest
from django.conf import settings
from django.db import connection

from tests.folga.running import environment

CELERY = [sys.executable, "-m", "celery", "--app=tests.folga.celery_app", "worker"]
CELERY += ["--loglevel=INFO", "--without-mingle"]


def until(condition, explain=str, seconds=180):
    deadline = time.monotonic() + seconds
    while not (found := condition()):
        if time.monotonic() > deadline:
            pytest.fail(f"What the test waited for never happened.\n{explain()}")
        time.sleep(0.05)
    return found


def database_url():
    """Return the address of this session's own test database."""
    parts = urlsplit(os.environ["DATABASE_URL"])
    return f"postgresql://{parts.netloc}/{connection.settings_dict['NAME']}?{parts.query}"


def site_environment(folder, **more):
    same = {"DATABASE_URL": database_url(), "SECRET_KEY": settings.SECRET_KEY}
    brisk = {"FOLGA_SETTLEMENT_BATCH": "2", "CELERY_SKIP_CHECKS": "1"}
    return environment(folder / "data", FOLGA_LOG_LEVEL="INFO", **same, **brisk, **more)


class Process:
    """A command and its children, in a process group of their own."""

    def __init__(self, command, log, env=None):
        self.command, self.log, self.env, self.running = command, log, env, None

    def start(self):
        if self.running is None:
            with self.log.open("a") as output:
                self.running = subprocess.Popen(
                    self.command, env=self.env, stdout=output, stderr=output, process_group=0
                )

    def kill(self):
        if self.running is not None:
            with suppress(ProcessLookupError):
                os.killpg(self.running.pid, signal.SIGKILL)
            self.running.wait()
            self.running = None

    @contextmanager
    def frozen(self):
        os.killpg(self.running.pid, signal.SIGSTOP)
        try:
            yield
        finally:
            os.killpg(self.running.pid, signal.SIGCONT)

    def output(self):
        return self.log.read_text()

    def until(self, condition):
        return until(condition, lambda: self.output()[-6000:])


def blocked():
    """Return the backends of the test database that are waiting for a lock."""
    with connection.cursor() as cursor:
        cursor.execute(
            "SELECT pid FROM pg_stat_activity "
            "WHERE datname = current_database() AND cardinality(pg_blocking_pids(pid)) > 0"
        )
        return [pid for (pid,) in cursor.fetchall()]


def in_transactions():
    with connection.cursor() as cursor:
        cursor.execute(
            "SELECT count(*) FROM pg_stat_activity WHERE datname = current_database() "
            "AND backend_type = 'client backend' AND xact_start IS NOT NULL "
            "AND pid <> pg_backend_pid()"
        )
        return cursor.fetchone()[0]


def rows_written(model):
    """Return the last id given out, which also counts rows that are not committed."""
    with connection.cursor() as cursor:
        cursor.execute(
            "SELECT pg_sequence_last_value(pg_get_serial_sequence(%s, 'id'))",
            [model._meta.db_table],
        )
        return cursor.fetchone()[0] or 0


@contextmanager
def gate(model, when="true"):
    """Until the block ends, hold each transaction as it inserts such a row of this model."""
    with psycopg.connect(database_url(), autocommit=True) as keeper:
        keeper.execute(
            "CREATE OR REPLACE FUNCTION wait_at_gate() RETURNS trigger LANGUAGE plpgsql AS "
            "$$ BEGIN PERFORM pg_advisory_xact_lock_shared(-61); RETURN NEW; END $$"
        )
        keeper.execute(
            f"CREATE OR REPLACE TRIGGER gate BEFORE INSERT ON {model._meta.db_table} "
            f"FOR EACH ROW WHEN ({when}) EXECUTE FUNCTION wait_at_gate()"
        )
        keeper.execute("SELECT pg_advisory_lock(-61)")
        yield


def remove_gates():
    with connection.cursor() as cursor:
        cursor.execute("DROP FUNCTION IF EXISTS wait_at_gate CASCADE")
