"""Stores many altered copies of a row, far sooner than `bulk_create` would."""

from collections.abc import Iterable, Sequence
from datetime import date, datetime
from typing import Any

from django.db import connection, transaction
from django.db.models import Max, Model


@transaction.atomic
def copies(original: Model, names: str, rows: Iterable[Sequence[Any]]) -> list[int]:
    """Store a copy for each row of values for the fields in `names`, and return the new keys."""
    meta, stored = original._meta, type(original)._base_manager
    changed: list[Any] = [meta.get_field(name) for name in names.split()]
    kept = [f for f in meta.concrete_fields if f not in changed and f is not meta.auto_field]
    same = [field.get_db_prep_save(getattr(original, field.attname), connection) for field in kept]
    columns = ", ".join(connection.ops.quote_name(field.column) for field in changed + kept)
    table = f"{meta.db_table} ({columns})"
    last = stored.aggregate(last=Max("pk"))["last"] or 0
    with connection.cursor() as cursor:
        if connection.vendor == "postgresql":
            with cursor.cursor.copy(f"COPY {table} FROM STDIN") as copy:
                for row in rows:
                    copy.write_row([*row, *same])
        else:
            marks = ", ".join(["%s"] * len(changed + kept))
            values = ([*map(_for_sqlite, row), *same] for row in rows)
            cursor.executemany(f"INSERT INTO {table} VALUES ({marks})", values)
    return list(stored.filter(pk__gt=last).order_by("pk").values_list("pk", flat=True))


def _for_sqlite(value: object) -> object:
    """Instants must be in UTC."""
    if isinstance(value, datetime):
        return str(value.replace(tzinfo=None))
    return str(value) if isinstance(value, date) else value
