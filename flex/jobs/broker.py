"""The Celery settings with which workers and requests outlast a broker's faults."""

from typing import Any

SILENCE_SECONDS = 5
"""How long a read or a write waits for a broker that is connected but does not answer."""


def broker_settings(url: str) -> dict[str, Any]:
    on_redis = url.startswith(("redis://", "rediss://"))
    return {
        "broker_url": url,
        "broker_transport": "flex.jobs.redis_transport:Transport" if on_redis else None,
        "broker_connection_retry_on_startup": True,
        "broker_connection_max_retries": None,  # A worker outlasts any absence of its broker.
        # RabbitMQ closes the channel of a job that outlasts its `consumer_timeout`.
        "broker_channel_error_retry": True,
        # Once, for a connection that went stale. A request may be waiting, and jobs are caught up.
        "task_publish_retry_policy": {"max_retries": 1},
        "broker_transport_options": {
            # Redis hands a job out again if it is not done by then. It must exceed a retry's wait.
            "visibility_timeout": 300,
            "socket_timeout": SILENCE_SECONDS,
            # RabbitMQ
            "confirm_publish": True,
            "read_timeout": SILENCE_SECONDS,
            "write_timeout": SILENCE_SECONDS,
        },
    }
