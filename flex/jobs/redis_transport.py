"""kombu's Redis transport, less two faults that stop a worker when Redis restarts (kombu 5.7)."""

from typing import Any

from kombu.transport import redis, virtual
from redis.exceptions import ConnectionError as RedisConnectionError


class QoS(redis.QoS):
    """Free a job's place even if Redis cannot be told that the job has ended.

    kombu keeps it taken. With every place taken a worker asks for nothing, so it never finds out
    that it should reconnect.
    """

    def ack(self, delivery_tag: str) -> None:
        try:
            super().ack(delivery_tag)
        finally:
            virtual.QoS.ack(self, delivery_tag)

    def reject(self, delivery_tag: str, requeue: bool = False) -> None:
        try:
            super().reject(delivery_tag, requeue)
        finally:
            virtual.QoS.ack(self, delivery_tag)


class Channel(redis.Channel):
    QoS = QoS

    def _connparams(self, asynchronous: bool = False) -> dict[str, Any]:
        """Fail as a lost connection, which Celery outlasts, where kombu raises AttributeError.

        A channel is still used after its connection was given up: to hand back its jobs, and to
        acknowledge those that were running.
        """
        if self.connection is None or self.connection.client is None:
            raise RedisConnectionError("This connection to Redis was given up.")
        return super()._connparams(asynchronous)


class Transport(redis.Transport):
    Channel = Channel
