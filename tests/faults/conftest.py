import pytest
from celery import Celery
from django.db import connection

from flex.jobs import celery_runner
from flex.jobs.broker import broker_settings
from tests.faults.brokers import PrivateRabbitMQ, PrivateRedis
from tests.faults.rig import CELERY, Process, remove_gates, site_environment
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


@pytest.fixture(scope="module")
def rabbitmq_server(tmp_path_factory):
    server = PrivateRabbitMQ(tmp_path_factory.mktemp("rabbitmq"))
    yield server
    server.kill()


@pytest.fixture
def impatient_rabbitmq_server(tmp_path_factory):
    """It waits a second for a job to end, where the default is half an hour."""
    options = "-rabbit consumer_timeout 1000 -rabbit channel_tick_interval 200"
    server = PrivateRabbitMQ(tmp_path_factory.mktemp("rabbitmq"), options)
    yield server
    server.kill()


@pytest.fixture
def broker(request, settings, monkeypatch):
    """A private broker, to which this process now sends its jobs: Redis, or the one named."""
    server = request.getfixturevalue(f"{getattr(request, 'param', 'redis')}_server")
    server.start()
    settings.CELERY_BROKER_URL, settings.FOLGA_CELERY_APP = server.url, ""
    with Celery(set_as_current=False) as app:
        app.conf.update(broker_settings(server.url))
        app.conf.update(task_default_queue=settings.FOLGA_QUEUE, broker_pool_limit=None)
        monkeypatch.setattr(celery_runner, "current_app", app)
        yield server


@pytest.fixture(scope="module")
def redis_worker(redis_server, django_db_setup, tmp_path_factory):
    process = celery_worker(redis_server, tmp_path_factory.mktemp("worker"))
    yield process
    process.kill()


@pytest.fixture
def worker(broker, request, tmp_path):
    """A Celery worker of two processes. Tests on Redis share it, since starting one is slow."""
    if isinstance(broker, PrivateRedis):
        process = request.getfixturevalue("redis_worker")
        process.start()
        yield process
        process.until(broker.is_idle)
    else:
        process = celery_worker(broker, tmp_path)
        process.start()
        yield process
        process.kill()


def celery_worker(broker, folder):
    env = site_environment(folder, CELERY_BROKER_URL=broker.url)
    return Process([*CELERY, "--concurrency=2", "--queues=folga,folga-urgent"], folder / "log", env)
