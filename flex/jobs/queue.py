"""Handing a job to whichever runner is configured."""

import json
import logging
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from django.conf import settings
from django.db import transaction
from django.utils.module_loading import import_string

ATTEMPTS = 3
RETRY_SECONDS = 60
"""The wait before a failed job's second attempt. It doubles for the third."""

logger = logging.getLogger(__name__)


def uses_celery() -> bool:
    return bool(getattr(settings, "CELERY_BROKER_URL", ""))


def enqueue(function: Callable[..., object], *args: Any) -> None:
    """Run a job once the transaction commits. A broker that is down is logged, not raised."""
    transaction.on_commit(_job(function, args), robust=True)


def enqueue_once(function: Callable[..., object], *args: Any) -> None:
    """Like `enqueue`, unless this transaction has queued the very same job already."""
    job = _job(function, args)
    if all(job != waiting[1] for waiting in transaction.get_connection().run_on_commit):
        transaction.on_commit(job, robust=True)


@dataclass
class _Job:
    path: str
    args: list[Any]
    sent: bool = False

    def __post_init__(self) -> None:
        self.__qualname__ = self.path  # Django logs a failed callback by this name.

    def __call__(self) -> None:
        self.sent = True
        _send(self.path, self.args)


def _job(function: Callable[..., object], args: tuple[Any, ...]) -> _Job:
    path = f"{function.__module__}.{function.__qualname__}"
    if "<" in path or "." in function.__qualname__:
        raise TypeError(f"{path} is not a module-level function, so a worker cannot find it.")
    return _Job(path, json.loads(json.dumps(args)))  # Both runners then pass the same values.


def run(path: str, args: list[Any]) -> None:
    import_string(path)(*args)
    logger.info("Job %s is done.", path)


def _send(path: str, args: list[Any]) -> None:
    if uses_celery():
        from flex.jobs.celery_runner import send
    else:
        from flex.jobs.q_runner import send
    send(path, args)
