"""xlsx workbooks, with their typed cells written as unambiguous text."""

import io
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import date, datetime, time, timedelta
from decimal import Decimal
from itertools import islice
from xml.parsers.expat import ExpatError

from python_calamine import (
    CalamineError,
    CalamineSheet,
    CalamineWorkbook,
    SheetTypeEnum,
    SheetVisibleEnum,
)

from flex.errors import Refusal, gettext_noop
from flex.files.cells import TYPED, Block, Limits, Sheet
from flex.files.errors import Place, UnreadableFile
from flex.files.workbook_checks import check_parts, check_span, too_many_cells
from flex.files.zips import DAMAGE

_ROWS_AT_ONCE = 20_000
_EARLIEST = datetime.combine(date.min, time())
_LATEST = datetime.combine(date.max, time())
_DAMAGE = (*DAMAGE, CalamineError, ExpatError, LookupError, OSError)


def workbook_sheets(data: bytes, place: Place, limits: Limits) -> Iterator[Sheet]:
    """Yield the visible worksheets."""
    with _damage_refused(place):
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            archive.getinfo("xl/workbook.xml")
            check_parts(archive, place, limits)
        workbook = CalamineWorkbook.from_filelike(io.BytesIO(data))
        titles = [
            sheet.name
            for sheet in workbook.sheets_metadata
            if sheet.typ == SheetTypeEnum.WorkSheet and sheet.visible == SheetVisibleEnum.Visible
        ]
    cells = 0
    for title in titles:
        here = Place(place.file, title) if len(titles) > 1 else place
        with _damage_refused(place):
            sheet = workbook.get_sheet_by_name(title)
        rows, columns = (last + 1 for last in sheet.end or (0, 0))
        check_span(rows, columns, here, limits)
        if (cells := cells + rows * columns) > limits.workbook_cells:
            raise too_many_cells(place, limits)
        yield Sheet(here, title, None, _blocks(sheet, place))


@contextmanager
def _damage_refused(place: Place) -> Iterator[None]:
    try:
        yield
    except Refusal:
        raise
    except BaseException as error:
        # A panic of calamine's is no Exception, and its class cannot be imported.
        if isinstance(error, _DAMAGE) or type(error).__name__ == "PanicException":
            raise not_a_workbook(place) from error
        raise


def not_a_workbook(place: Place) -> Refusal:
    return place.refusal(
        UnreadableFile,
        gettext_noop(
            "this is not an xlsx workbook, or it is damaged or has a password. "
            "Save it again as xlsx or CSV."
        ),
    )


def _blocks(sheet: CalamineSheet, place: Place) -> Iterator[Block]:
    if sheet.end is None:
        return
    with _damage_refused(place):
        rows, first_row = iter(sheet.to_python(skip_empty_area=False)), 1
    while batch := list(islice(rows, _ROWS_AT_ONCE)):
        yield Block.of_rows(first_row, [[_text(cell) for cell in row] for row in batch])
        first_row += len(batch)


def _text(cell: object) -> str:
    if isinstance(cell, str):
        return cell
    if isinstance(cell, bool):
        return str(cell).lower()
    if isinstance(cell, int | float):
        # A spreadsheet keeps 15 digits: what a binary float adds beyond them is noise.
        return f"{TYPED}{Decimal(f'{cell:.15g}'):f}"
    if isinstance(cell, time):
        return _clock(datetime.combine(date.min, cell) - _EARLIEST)
    if isinstance(cell, timedelta):
        return _clock(cell)
    if isinstance(cell, datetime):
        return _moment(cell)
    if isinstance(cell, date):
        return _moment(datetime.combine(cell, time()))
    return str(cell)


def _moment(cell: datetime) -> str:
    if cell.date() in (date(1899, 12, 31), date(1900, 1, 1)) and cell.time() == time():
        return "24:00:00"  # Day 1 of a spreadsheet's calendar.
    moment = min(cell, _LATEST) + timedelta(milliseconds=500)
    return moment.isoformat(" ", "seconds").removesuffix(" 00:00:00")


def _clock(elapsed: timedelta) -> str:
    minutes, seconds = divmod(round(elapsed.total_seconds()), 60)
    return f"{minutes // 60:02}:{minutes % 60:02}:{seconds:02}"
