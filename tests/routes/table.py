"""The table of routes. Each topic adds its rows as `ROUTES` in its own `rows_TOPIC.py`."""

from collections.abc import Callable, Collection
from dataclasses import dataclass, field
from importlib import import_module
from pathlib import Path

from flex.access.roles import Role

ANONYMOUS = "anonymous"
NO_ROLE = "no role"
SIGNED_IN = (NO_ROLE, *Role)
EVERYONE = (ANONYMOUS, *SIGNED_IN)


@dataclass(frozen=True)
class Route:
    name: str
    allowed: Collection[str]
    args: Callable | None = None
    """Given a provider, stores an object of theirs and returns the URL's arguments."""
    method: str = "get"
    data: dict = field(default_factory=dict)
    status: int = 200
    """What those who are allowed get."""
    common: bool = False
    """The object is no one provider's, so a member of another may open it too."""


def all_routes():
    files = sorted(Path(__file__).parent.glob("rows_*.py"))
    return [row for file in files for row in import_module(f"{__package__}.{file.stem}").ROUTES]
