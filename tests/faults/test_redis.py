"""What a worker does with its connection when Redis goes, in the orders that stop plain kombu."""

import pytest
from redis.exceptions import ConnectionError as RedisConnectionError

from flex.jobs import celery_runner

pytestmark = pytest.mark.services


@pytest.fixture
def connection(broker):
    with celery_runner.current_app.connection_for_read() as connection:
        yield connection


@pytest.fixture
def job(connection):
    """The one job that the connection has room for."""
    channel = connection.default_channel
    channel.basic_qos(prefetch_count=1)
    celery_runner.send("a.job", [])
    return channel.basic_get("folga")


@pytest.mark.parametrize("ending", ["ack", "reject", "requeue"])
def test_a_job_that_ends_while_redis_is_away_makes_room_for_the_next(broker, job, ending):
    assert not job.channel.qos.can_consume()
    broker.kill()
    with pytest.raises(RedisConnectionError):
        getattr(job, ending)()
    assert job.channel.qos.can_consume()


def test_a_connection_that_was_given_up_fails_as_celery_expects(broker, connection, job):
    channel, lost = job.channel, connection.connection_errors
    channel.basic_qos(prefetch_count=2)
    channel.basic_consume("folga", no_ack=False, callback=print, consumer_tag="worker")
    # As with remote control, a second channel fails to close, and kombu then skips the first.
    connection.channel().basic_consume("other", no_ack=True, callback=print, consumer_tag="control")
    connection.transport.cycle.on_poll_start()  # Both now wait for a message.
    broker.kill()
    connection.collect()
    connection.close()
    with pytest.raises(lost):
        job.ack()
