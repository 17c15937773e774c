"""The `folga` command in a process of its own, as a user starts it."""

import os
import subprocess
import sys
import time

import pytest

from tests.conftest import ROOT

MANAGE = [sys.executable, str(ROOT / "manage.py")]


def environment(data, **more):
    ours = ("FOLGA_", "DATABASE_URL", "CELERY_", "CACHE_URL", "SECRET_KEY", "PORT")
    inherited = {name: value for name, value in os.environ.items() if not name.startswith(ours)}
    return {**inherited, "FOLGA_DATA_DIR": str(data), "PYTHONPATH": str(ROOT), **more}


def folga(*args, env):
    return subprocess.run([*MANAGE, *args], env=env, capture_output=True, text=True, timeout=120)


def wait_for(condition, log, seconds=90):
    deadline = time.monotonic() + seconds
    while not condition():
        assert time.monotonic() < deadline, log.read_text()
        time.sleep(0.1)


def lacking(reason):
    """Skip a test whose service is absent, or fail it where services are promised."""
    (pytest.fail if os.environ.get("FOLGA_TEST_SERVICES") else pytest.skip)(reason)
