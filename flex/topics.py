"""Finds the files that topics declare things in, and leaves out the topics that are turned off."""

from importlib import import_module
from pathlib import Path
from types import ModuleType

from django.apps import apps
from django.conf import settings

APPS = ("flex", "baseline", "tenders", "settlement")


def national_markets_on() -> bool:
    return bool(getattr(settings, "FOLGA_NATIONAL_MARKETS", True))


def is_on(dotted_path: str) -> bool:
    """With the national markets off, nothing under a `reserves` package is routed or run."""
    return national_markets_on() or "reserves" not in dotted_path.split(".")


def topic_modules(name: str, *, even_if_off: bool = False) -> list[ModuleType]:
    """Import each `NAME.py` in the plugin's topics, at any depth."""
    paths = [
        ".".join([app.name, *file.relative_to(app.path).with_suffix("").parts])
        for app in map(apps.get_app_config, APPS)
        for file in sorted(Path(app.path).glob(f"**/{name}.py"))
    ]
    return [import_module(path) for path in paths if even_if_off or is_on(path)]
