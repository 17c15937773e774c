"""A real worker and a real beat, on the local Redis and the local RabbitMQ."""

import shutil
import socket
import sqlite3
from contextlib import closing
from uuid import uuid4

import pytest
import redis
from kombu import Connection

from tests.faults.rig import CELERY, Process
from tests.folga.running import environment, folga, lacking

pytestmark = pytest.mark.services
REDIS, RABBITMQ = "redis://127.0.0.1:6379/0", "amqp://127.0.0.1:5672//"
ENQUEUE = """
from tests.folga.celery_app import app
from tests.folga.celery_jobs import die, touch
from django_q.models import OrmQ
from flex.jobs.queue import enqueue
from flex.providers.models import Provider
from tests.settlement.stored_market import obedient_consumer
provider = Provider.objects.create(name="Moagem do Vale")
for number in (1, 2, 3):
    obedient_consumer(provider, number, f"U{{number}}")
enqueue(touch, "{folder}/touched")
enqueue(die, "{folder}/deaths")
nightly = app.conf.beat_schedule["settlement.runs.jobs.daily_settlement"]["schedule"]
print(OrmQ.objects.count(), *nightly.hour, *nightly.minute, app.timezone)
"""


def require(service, port):
    try:
        socket.create_connection(("127.0.0.1", port), timeout=5).close()
    except OSError:
        lacking(f"{service} is not running on this machine")


@pytest.fixture
def on_redis():
    require("Redis", 6379)
    name = f"folga-test-{uuid4().hex}"
    yield {"CELERY_BROKER_URL": REDIS, "FOLGA_QUEUE": name, "KEY_PREFIX": f"{name}:"}
    with redis.Redis.from_url(REDIS) as server:
        for key in server.scan_iter(f"{name}:*"):
            server.delete(key)


@pytest.fixture
def on_rabbitmq():
    require("RabbitMQ", 5672)
    name = f"folga-test-{uuid4().hex}"
    yield {"CELERY_BROKER_URL": RABBITMQ, "FOLGA_QUEUE": name}
    with Connection(RABBITMQ) as server:
        for queue in (name, f"{name}-urgent"):
            server.default_channel.queue_delete(queue)
            server.default_channel.exchange_delete(queue)


@pytest.fixture(scope="module")
def migrated(tmp_path_factory):
    data = tmp_path_factory.mktemp("migrated")
    assert folga("migrate", env=environment(data)).returncode == 0
    return data


@pytest.mark.parametrize("broker", ["on_redis", "on_rabbitmq"])
def test_celery_runs_queued_and_scheduled_jobs_and_gives_up_on_one_that_kills_it(
    broker, request, tmp_path
):
    names = request.getfixturevalue(broker)
    data = shutil.copytree(request.getfixturevalue("migrated"), tmp_path / "data")
    env = environment(data, FOLGA_SETTLEMENT_BATCH="1", CELERY_SKIP_CHECKS="1", **names)
    env["FOLGA_LOG_LEVEL"] = "INFO"
    queues = "--queues={FOLGA_QUEUE},{FOLGA_QUEUE}-urgent".format(**names)
    options = ["--beat", "--concurrency=2", queues, "--without-gossip", "--without-heartbeat"]
    worker = Process([*CELERY, *options], tmp_path / "log", env | {"SHARED_BROKER": "1"})
    queued = folga("shell", "--no-imports", "-c", ENQUEUE.format(folder=tmp_path), env=env)
    assert queued.stdout.split() == ["0", "3", "0", "Europe/Lisbon"], queued.stderr
    worker.start()
    try:
        worker.until((tmp_path / "touched").exists)
        worker.until(lambda: "send_due_emails is done." in worker.output())
        worker.until(lambda: worker.output().count("settle_one_batch is done.") == 3)
        worker.until(lambda: "MaxRetriesExceededError" in worker.output())
    finally:
        worker.kill()
    assert (tmp_path / "deaths").read_text() == "xxx"
    with closing(sqlite3.connect(data / "folga.sqlite3")) as database:
        runs = database.execute("SELECT status, units FROM settlement_run").fetchall()
        paid = database.execute("SELECT cents FROM settlement_instructionresult").fetchall()
    assert (runs, paid) == ([("succeeded", 3)], [(3000,)] * 3)
