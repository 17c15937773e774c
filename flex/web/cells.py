"""A table's rows in HTML, as django-tables2 would draw them.

That library inspects a column's renderer, field and attributes again for every cell, which is
most of a full page's time. Here it is done once, so a cell's attributes cannot depend on its row.
"""

from collections.abc import Callable
from functools import partial
from typing import Any

import django_tables2 as tables
from django.db.models import Model
from django.template import Context
from django.template.base import render_value_in_context
from django.utils.html import conditional_escape
from django.utils.safestring import SafeString, mark_safe
from django_tables2.utils import signature


def rows_html(context: Context, table: tables.Table) -> SafeString:
    rows = list(table.paginated_rows)
    if not rows:
        return mark_safe("")
    columns = [_Column(table, one, rows[0].record, context) for one in table.columns]
    lines = (f"<tr>{''.join([column.cell(row) for column in columns])}</tr>" for row in rows)
    return mark_safe("\n".join(lines))


class _Column:
    def __init__(self, table: tables.Table, bound: Any, sample: object, context: Context) -> None:
        self._bound, self._context = bound, context
        self._start = f"<td {bound.attrs['td'].as_html()}>"
        self._read = _reader(bound.accessor, sample)
        self._fixed = {"column": bound.column, "bound_column": bound, "table": table}
        self._names, self._takes_any = signature(bound.render)

    def cell(self, row: Any) -> str:
        content = self._content(row)
        if isinstance(content, str):
            return f"{self._start}{conditional_escape(content)}</td>"
        return f"{self._start}{render_value_in_context(content, self._context)}</td>"

    def _content(self, row: Any) -> object:
        bound, value = self._bound, self._read(row.record)
        if value in bound.column.empty_values:
            return bound.default
        known = {"value": value, "record": row.record, "bound_row": row, **self._fixed}
        content = bound.render(**known if self._takes_any else {n: known[n] for n in self._names})
        return bound.link(content, **known) if bound.link else content


def _reader(accessor: tables.A, sample: object) -> Callable[[object], Any]:
    """Read a record's value or, for a field with choices, its label."""
    field = accessor.get_field(sample) if isinstance(sample, Model) else None
    *path, name = accessor.bits
    if field and field.name == name and getattr(field, "choices", None):
        accessor = tables.A("__".join([*path, f"get_{name}_display"]))
    return partial(accessor.resolve, quiet=True)
