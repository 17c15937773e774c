"""The spreadsheet to fill in: empty, or with what is already stored."""

import io
from collections.abc import Iterable
from decimal import Decimal
from typing import Any

from flex.assets import labels
from flex.assets.bulk.reading import CHOICES, MAX_ROWS, Layout
from flex.assets.descriptions import Description
from flex.numbers import kilo


def sheet_rows(layout: Layout, descriptions: Iterable[Description]) -> list[list[object]]:
    """Return the headings, in the active language, and a row for each description."""
    cells = map(_cells, descriptions)
    headings: list[object] = [str(labels.FIELDS[column]) for column in layout.columns]
    return [headings, *([row[column] for column in layout.columns] for row in cells)]


def _cells(one: Description) -> dict[str, object]:
    cells: dict[str, Any] = vars(one) | {
        "installed_kw": _plain(one.installed_w),
        "flexible_kw": _plain(one.flexible_w),
        "directions": labels.way_of(one.offers_up, one.offers_down),
        "state": "planned" if one.planned else "existing",
        "wholesale_programme": "yes" if one.wholesale_programme else "no",
    }
    return cells | {column: str(names.get(cells[column], "")) for column, names in CHOICES.items()}


def _plain(watts: int) -> Decimal:
    return kilo(watts).normalize()


def workbook(layout: Layout, rows: list[list[object]]) -> bytes:
    """Return the rows as xlsx, with a list to pick from in each column that has one."""
    import xlsxwriter

    file = io.BytesIO()
    options = {"in_memory": True, "strings_to_formulas": False, "strings_to_urls": False}
    with xlsxwriter.Workbook(file, options) as book:
        sheet = book.add_worksheet()
        sheet.freeze_panes(1, 0)
        sheet.set_column(0, len(layout.columns), 24)
        sheet.write_row(0, 0, rows[0], book.add_format({"bold": True}))
        for number, row in enumerate(rows[1:], 1):
            sheet.write_row(number, 0, row)
        for place, column in enumerate(layout.columns):
            if column in CHOICES:
                source = [str(label) for label in CHOICES[column].values()]
                rule = {"validate": "list", "source": source, "error_type": "warning"}
                sheet.data_validation(1, place, MAX_ROWS, place, rule)
    return file.getvalue()
