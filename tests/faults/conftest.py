import pytest
from celery import Celery
from django.db import connection

from flex.jobs import celery_runner
from tests.faults.rig import CELERY, PrivateRedis, Process, remove_gates, site_environment
from tests.folga.running import lacking


@pytest.fixture(scope="session", autouse=True)
def _on_postgresql():
    if connection.vendor != "postgresql":
        lacking("DATABASE_URL does not name a PostgreSQL server")


@pytest.fixture(autouse=True)
def _committing(transactional_db):
    yield
    remove_gates()


@pytest.fixture(scope="module")
def redis_server(tmp_path_factory):
    server = PrivateRedis(tmp_path_factory.mktemp("redis"))
    yield server
    server.kill()


@pytest.fixture
def broker(redis_server, settings, monkeypatch):
    """The private Redis, to which this process now sends its jobs."""
    redis_server.start()
    settings.CELERY_BROKER_URL, settings.FOLGA_CELERY_APP = redis_server.url, ""
    with Celery(broker=redis_server.url, set_as_current=False) as app:
        app.conf.update(task_default_queue=settings.FOLGA_QUEUE, broker_pool_limit=None)
        monkeypatch.setattr(celery_runner, "current_app", app)
        yield redis_server


@pytest.fixture(scope="module")
def worker_process(redis_server, django_db_setup, tmp_path_factory):
    folder = tmp_path_factory.mktemp("worker")
    env = site_environment(folder, CELERY_BROKER_URL=redis_server.url)
    process = Process([*CELERY, "--concurrency=2"], folder / "log", env)
    yield process
    process.kill()


@pytest.fixture
def worker(broker, worker_process):
    """A Celery worker of two processes. Tests share it, since starting one is slow."""
    worker_process.start()
    yield worker_process
    worker_process.until(broker.is_idle)
