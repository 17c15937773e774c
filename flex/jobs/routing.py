"""Which queue a job waits in. An app lists its pressing jobs as `URGENT` in its `schedule.py`."""

from importlib import import_module
from importlib.util import find_spec
from types import ModuleType

from django.conf import settings

from flex.topics import APPS


def schedule_modules() -> list[ModuleType]:
    return [import_module(name) for app in APPS if find_spec(name := f"{app}.schedule")]


def queue_of(path: str) -> str | None:
    """Return the urgent queue's name, or None for the runner's default queue.

    A site that names no FOLGA_URGENT_QUEUE has one queue for everything.
    """
    if any(path in getattr(module, "URGENT", ()) for module in schedule_modules()):
        return getattr(settings, "FOLGA_URGENT_QUEUE", None)
    return None
