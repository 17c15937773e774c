"""Rows as a file that a spreadsheet opens, in which text never becomes a formula."""

import csv
import io
from collections.abc import Iterable, Iterator, Mapping, Sequence
from datetime import date, datetime
from decimal import Decimal
from itertools import chain, islice
from typing import TypeAlias

from django.http import HttpResponse
from django.utils.http import content_disposition_header

from flex.web.formats import in_portuguese, lisbon

Rows: TypeAlias = Iterable[Sequence[object]]
MOST_ROWS = 1_048_576
"""Of one sheet."""
FORMULA_STARTS = ("=", "+", "-", "@")
CONTENT_TYPES = {
    "csv": "text/csv; charset=utf-8",
    "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
}


def download(
    rows: Rows, *, name: str, kind: str, sheets: Mapping[str, Rows] | None = None
) -> HttpResponse:
    """Return the rows, of which the first is the heading, as `name.csv` or `name.xlsx`.

    An xlsx also gets `sheets`, by title.
    """
    content = _csv(rows) if kind == "csv" else _xlsx({"": rows, **(sheets or {})})
    disposition = content_disposition_header(True, f"{name}.{kind}")
    return HttpResponse(content, CONTENT_TYPES[kind], headers={"Content-Disposition": disposition})


def _csv(rows: Rows) -> bytes:
    # A Portuguese spreadsheet expects semicolons and decimal commas.
    delimiter, mark = (";", ",") if in_portuguese() else (",", ".")
    text = io.StringIO()
    csv.writer(text, delimiter=delimiter).writerows([_text(c, mark) for c in row] for row in rows)
    return text.getvalue().encode("utf-8-sig")


def _text(cell: object, mark: str) -> str:
    if isinstance(cell, datetime):
        return lisbon(cell).isoformat(" ", "seconds")
    if isinstance(cell, int | float | Decimal):
        return (f"{cell:f}" if isinstance(cell, Decimal) else str(cell)).replace(".", mark)
    text = "" if cell is None else str(cell)
    return f"'{text}" if text.lstrip().startswith(FORMULA_STARTS) else text


def _xlsx(sheets: Mapping[str, Rows]) -> bytes:
    import xlsxwriter

    file = io.BytesIO()
    with xlsxwriter.Workbook(file, {"constant_memory": True, "remove_timezone": True}) as book:
        bold = book.add_format({"bold": True})
        day = book.add_format({"num_format": "yyyy-mm-dd"})
        time = book.add_format({"num_format": "yyyy-mm-dd hh:mm"})
        for title, rows in _fitted(sheets):
            sheet = book.add_worksheet(title or None)
            sheet.freeze_panes(1, 0)
            sheet.set_column(0, 50, 22)
            for line, row in enumerate(rows):
                for place, cell in enumerate(row):
                    if isinstance(cell, datetime):
                        sheet.write_datetime(line, place, lisbon(cell), time)
                    elif isinstance(cell, date):
                        sheet.write_datetime(line, place, cell, day)
                    elif isinstance(cell, int | float | Decimal):
                        sheet.write(line, place, cell)
                    elif cell is not None:
                        sheet.write_string(line, place, str(cell), None if line else bold)
    return file.getvalue()


def _fitted(sheets: Mapping[str, Rows]) -> Iterator[tuple[str, Rows]]:
    """Carry on in a further sheet, under the same heading, where one is full."""
    for title, rows in sheets.items():
        remaining = iter(rows)
        heading = next(remaining, ())
        yield title, chain([heading], islice(remaining, MOST_ROWS - 1))
        for number, first in enumerate(remaining, start=2):
            rest = islice(remaining, MOST_ROWS - 2)
            yield title and f"{title} {number}", chain([heading, first], rest)
