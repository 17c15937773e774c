"""Stores many altered copies of a row, far sooner than `bulk_create` would."""

from collections.abc import Iterable, Sequence
from datetime import datetime
from typing import Any

from django.db import connection, transaction
from django.db.models import Max, Model

from flex.bulk import insert_rows


@transaction.atomic
def copies(original: Model, names: str, rows: Iterable[Sequence[Any]]) -> list[int]:
    """Store a copy for each row of values for the fields in `names`, and return the new keys."""
    meta, stored = original._meta, type(original)._base_manager
    changed: list[Any] = [meta.get_field(name) for name in names.split()]
    kept = [f for f in meta.concrete_fields if f not in changed and f is not meta.auto_field]
    same = [field.get_db_prep_save(getattr(original, field.attname), connection) for field in kept]
    last = stored.aggregate(last=Max("pk"))["last"] or 0
    columns = [field.column for field in changed + kept]
    insert_rows(type(original), columns, ([*map(_adapted, row), *same] for row in rows))
    return list(stored.filter(pk__gt=last).order_by("pk").values_list("pk", flat=True))


def _adapted(value: object) -> object:
    return connection.ops.adapt_datetimefield_value(value) if isinstance(value, datetime) else value
