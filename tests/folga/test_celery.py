"""A real worker and a real beat, on the local Redis."""

import os
import subprocess
import sys
from pathlib import Path
from uuid import uuid4

import pytest
import redis

from tests.folga.running import environment, folga, wait_for

BROKER = "redis://127.0.0.1:6379/0"
ENQUEUE = """
from tests.folga.celery_app import app
from tests.folga.test_celery import touch
from django_q.models import OrmQ
from flex.jobs.queue import enqueue
enqueue(touch, {path!r})
nightly = app.conf.beat_schedule["settlement.runs.jobs.daily_settlement"]["schedule"]
print(OrmQ.objects.count(), *nightly.hour, *nightly.minute, app.timezone)
"""


def touch(path):
    Path(path).touch()


@pytest.fixture
def key_prefix():
    prefix = f"folga-test-{uuid4().hex}:"
    with redis.Redis.from_url(BROKER) as server:
        try:
            server.ping()
        except redis.ConnectionError:
            if os.environ.get("FOLGA_TEST_SERVICES"):
                raise
            pytest.skip("Redis is not running on this machine")
        yield prefix
        for key in server.scan_iter(f"{prefix}*"):
            server.delete(key)


def test_celery_runs_a_queued_job_and_beat_the_nightly_settlement(tmp_path, key_prefix):
    env = environment(tmp_path / "data", CELERY_BROKER_URL=BROKER, KEY_PREFIX=key_prefix)
    log, touched = tmp_path / "log", tmp_path / "touched"
    assert folga("migrate", env=env).returncode == 0
    queued = folga("shell", "--no-imports", "-c", ENQUEUE.format(path=str(touched)), env=env)
    assert queued.stdout.split() == ["0", "3", "0", "Europe/Lisbon"], queued.stderr
    command = [sys.executable, "-m", "celery", "-A", "tests.folga.celery_app", "worker", "--beat"]
    command += ["--concurrency=1", "--loglevel=INFO", "--without-mingle", "--without-gossip"]
    with (
        log.open("w") as output,
        subprocess.Popen(command, env=env, stdout=output, stderr=output) as worker,
    ):
        try:
            wait_for(touched.exists, log)
            wait_for(lambda: "daily_settlement is done." in log.read_text(), log)
        finally:
            worker.terminate()
