"""xlsx workbooks, with their typed cells written as unambiguous text."""

import io
import re
import zipfile
import zlib
from collections.abc import Iterator
from datetime import date, datetime, time, timedelta
from decimal import Decimal
from itertools import islice
from typing import IO

from python_calamine import (
    CalamineError,
    CalamineSheet,
    CalamineWorkbook,
    SheetTypeEnum,
    SheetVisibleEnum,
)

from flex.errors import Refusal, gettext_noop
from flex.files.cells import TYPED, Block, Limits, Sheet
from flex.files.delimited import too_many_columns, too_many_rows
from flex.files.errors import BadValue, FileTooLarge, Place, UnreadableFile

_ROWS_AT_ONCE = 20_000
_EARLIEST = datetime.combine(date.min, time())
_LATEST = datetime.combine(date.max, time())
_FILLED_CELL = re.compile(rb'<(?:\w+:)?c\s[^<>]*?\br=["\']([A-Z]{1,7})(\d{1,10})["\'][^<>/]*>')
_ERROR_CELL = re.compile(rb'<c r="([A-Z]+\d+)"[^<>]* t="e"')
_DAMAGE = (CalamineError, zipfile.BadZipFile, zlib.error, EOFError, OSError, RuntimeError)


def workbook_sheets(data: bytes, place: Place, limits: Limits) -> Iterator[Sheet]:
    """Yield the visible worksheets."""
    try:
        _check_parts(data, place, limits)
        workbook = CalamineWorkbook.from_filelike(io.BytesIO(data))
        titles = [
            sheet.name
            for sheet in workbook.sheets_metadata
            if sheet.typ == SheetTypeEnum.WorkSheet and sheet.visible == SheetVisibleEnum.Visible
        ]
        for title in titles:
            here = Place(place.file, title) if len(titles) > 1 else place
            yield Sheet(here, title, None, _blocks(workbook.get_sheet_by_name(title), here, limits))
    except _DAMAGE as error:
        raise not_a_workbook(place) from error


def not_a_workbook(place: Place) -> Refusal:
    return place.refusal(
        UnreadableFile,
        gettext_noop(
            "this is not an xlsx workbook, or it is damaged or has a password. "
            "Save it again as xlsx or CSV."
        ),
    )


def _check_parts(data: bytes, place: Place, limits: Limits) -> None:
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        if "xl/workbook.xml" not in archive.namelist():
            raise not_a_workbook(place)
        if sum(part.file_size for part in archive.infolist()) > limits.unpacked_bytes:
            template = gettext_noop("unpacked, it is larger than %(limit)s MB. Save it as CSV.")
            raise place.refusal(FileTooLarge, template, limit=limits.unpacked_bytes // 10**6)
        for part in archive.infolist():
            if part.filename.endswith(".xml"):
                with archive.open(part) as stream:
                    _check_cells(stream, place, limits)


def _check_cells(stream: IO[bytes], place: Place, limits: Limits) -> None:
    """Look for what calamine mishandles.

    It allocates the whole rectangle up to the furthest cell, and shows an error as an empty cell.
    """
    columns = rows = 0
    piece = b""
    while more := stream.read(1 << 20):
        piece = piece[-200:] + more
        if b't="e"' in piece and (error := _ERROR_CELL.search(piece)):
            template = gettext_noop("cell %(cell)s holds a formula's error. Mend it or empty it.")
            raise place.refusal(BadValue, template, cell=error[1].decode())
        if cells := _FILLED_CELL.findall(piece):
            letters, numbers = zip(*cells, strict=True)
            columns = max(columns, *map(_column_number, set(letters)))
            rows = max(rows, *map(int, set(numbers)))
        if columns > limits.columns:
            raise too_many_columns(place, limits)
        if rows > limits.rows:
            raise too_many_rows(place, limits)
        if rows * columns > limits.workbook_cells:
            template = gettext_noop("a sheet spans more than %(limit)s cells. Save it as CSV.")
            raise place.refusal(FileTooLarge, template, limit=limits.workbook_cells)


def _column_number(letters: bytes) -> int:
    return sum((letter - ord("A") + 1) * 26**n for n, letter in enumerate(reversed(letters)))


def _blocks(sheet: CalamineSheet, place: Place, limits: Limits) -> Iterator[Block]:
    if sheet.end is None:
        return
    if sheet.end[0] >= limits.rows:
        raise too_many_rows(place, limits)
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
