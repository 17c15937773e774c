"""Queries whose SQL is written once, for those that run on every request.

The ORM takes longer to write a small query than the database takes to answer it. Only the text is
kept: every call reads the database.
"""

from collections.abc import Callable
from functools import cache
from typing import Any, TypeVar, cast

from django.db import connections
from django.db.models import Expression, Field, Model, QuerySet

M = TypeVar("M", bound=Model)


class Blank(Expression):
    """Stands in a filter for a value of a model's field, given later under the field's name."""

    def __init__(self, model: type[Model], name: str) -> None:
        field = model._meta.pk if name == "pk" else model._meta.get_field(name)
        super().__init__(output_field=cast("Field[Any, Any]", field))
        self.name = name

    def as_sql(self, compiler: Any, connection: Any) -> tuple[str, list[Any]]:
        return "%s", [self]


def compiled(build: Callable[[], QuerySet[M]]) -> Callable[..., M | None]:
    """Turn a query with `Blank`s into a function that returns its only row, or None.

    The row has its own fields and its annotations, but nothing from `select_related`.
    """

    @cache
    def written() -> tuple[QuerySet[M], str, tuple[Any, ...]]:
        rows = build()
        sql, parameters = rows.query.get_compiler(rows.db).as_sql()
        return rows, sql, tuple(parameters)

    def find(**values: object) -> M | None:
        rows, sql, parameters = written()
        filled = [
            one.output_field.get_db_prep_value(values[one.name], connections[rows.db])
            if isinstance(one, Blank)
            else one
            for one in parameters
        ]
        return next(iter(rows.raw(sql, filled)), None)

    return find
