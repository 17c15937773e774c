"""Many rows in and out of the database, without the cost that the ORM has for each value."""

from collections.abc import Iterable, Sequence
from operator import attrgetter
from typing import Any

from django.db import connection
from django.db.models import Model


def insert_rows(model: type[Model], columns: Sequence[str], rows: Iterable[Sequence[Any]]) -> None:
    """Add rows of integers, booleans, text, bytes, dates and None. Other values need the ORM."""
    quote = connection.ops.quote_name
    table = f"{quote(model._meta.db_table)} ({', '.join(map(quote, columns))})"
    rows = list(rows)  # No query may run during a COPY, as one in a generator could.
    if not rows:
        return
    with connection.cursor() as cursor:
        if not hasattr(cursor, "copy"):  # Only psycopg 3 has it.
            cursor.executemany(f"INSERT INTO {table} VALUES ({marks(columns)})", rows)
            return
        with connection.wrap_database_errors, cursor.copy(f"COPY {table} FROM STDIN") as copy:
            for row in rows:
                copy.write_row(row)


def insert_all(model: type[Model], instances: Iterable[Model]) -> None:
    """Add instances whose values suit `insert_rows`. They do not learn their keys."""
    fields = [one for one in model._meta.concrete_fields if one is not model._meta.auto_field]
    values = attrgetter(*(one.attname for one in fields))
    insert_rows(model, [str(one.column) for one in fields], map(values, instances))


def among(column: str, values: Sequence[object]) -> tuple[str, list[object]]:
    """Return a condition for `fetch_rows`, and its parameters. `values` is not empty."""
    if connection.vendor == "postgresql":
        return f"{column} = ANY(%s)", [list(values)]
    return f"{column} IN ({marks(values)})", list(values)


def fetch_rows(query: str, parameters: Sequence[Any]) -> list[tuple[Any, ...]]:
    """Return a query's rows. PostgreSQL sends bytes as they are, and not as hexadecimal text."""
    with connection.cursor() as cursor:
        if hasattr(cursor, "copy"):
            import psycopg

            cursor.cursor.close()
            cursor.cursor = psycopg.Cursor(connection.connection)
            cursor.cursor.format = psycopg.pq.Format.BINARY
        cursor.execute(query, parameters)
        return cursor.fetchall()


def marks(values: Sequence[object]) -> str:
    return ", ".join(["%s"] * len(values))
