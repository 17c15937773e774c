"""What a process needs in order to serve. A broker is not among it: jobs are caught up later."""

import logging
import os
from collections.abc import Callable
from functools import cache
from pathlib import Path

from django.conf import settings
from django.core.cache import cache as shared_cache
from django.db import connection
from django.db.migrations.loader import MigrationLoader
from django.db.migrations.recorder import MigrationRecorder

logger = logging.getLogger(__name__)


def unready_parts() -> list[str]:
    parts = {"database": _database_is_migrated, "cache": _cache_works, "uploads": _can_store}
    return [name for name, test in parts.items() if not _passes(name, test)]


def _passes(name: str, test: Callable[[], bool]) -> bool:
    try:
        return test()
    except Exception as error:
        logger.warning("The %s cannot be used: %s", name, error)
        return False


@cache
def _latest_migrations() -> frozenset[tuple[str, str]]:
    return frozenset(MigrationLoader(None).graph.leaf_nodes())


def _database_is_migrated() -> bool:
    return _latest_migrations() <= MigrationRecorder(connection).applied_migrations().keys()


def _cache_works() -> bool:
    shared_cache.set("folga-ready", True, 60)
    return bool(shared_cache.get("folga-ready"))


def _can_store() -> bool:
    root = Path(settings.MEDIA_ROOT).absolute()
    nearest = next(folder for folder in (root, *root.parents) if folder.exists())
    return nearest.is_dir() and os.access(nearest, os.W_OK)
