"""The table of API routes. Each topic adds its rows as `ROUTES` in its own `api_rows_TOPIC.py`."""

from collections.abc import Callable, Collection
from dataclasses import dataclass
from importlib import import_module
from pathlib import Path


@dataclass(frozen=True)
class ApiRoute:
    name: str
    scope: str | None
    """None for a public route."""
    allowed: Collection[str] = ()
    args: Callable | None = None
    """Given a provider, stores an object of theirs and returns the URL's arguments."""
    method: str = "get"
    data: Callable | None = None
    """Given a provider, returns the body or the query. It is called after `args`."""
    status: int = 200
    rival: int | None = None
    """What another provider's client gets: by default 404 with `args`, and `status` without."""
    content_type: str = "application/json"
    lists: Callable | None = None
    """Given a provider, stores an object of theirs that the list must hide from a rival."""


def all_api_routes():
    files = sorted(Path(__file__).parent.glob("api_rows_*.py"))
    return [row for file in files for row in import_module(f"{__package__}.{file.stem}").ROUTES]
