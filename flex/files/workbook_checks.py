"""Looks, before calamine does, for what it mishandles.

It allocates the whole rectangle up to the furthest cell, copies a shared text into every cell that
names it, and shows an error as an empty cell. Patterns check the usual spelling quickly; anything
else is parsed.
"""

import re
import zipfile
from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from typing import NoReturn
from xml.parsers import expat

from flex.errors import Refusal, gettext_noop
from flex.files.cells import Limits
from flex.files.delimited import too_many_columns, too_many_rows
from flex.files.errors import BadValue, FileTooLarge, Place
from flex.files.nesting import MOST_LEVELS
from flex.files.zips import pieces_of

MOST_PARTS = 10_000
_LONGEST_TAG = 1 << 20
_FILLED_CELL = re.compile(rb'<c r="([A-Z]+)(\d+)"[^<>/]*>')
_ERROR_CELL = re.compile(rb'<c r="([A-Z]+\d+)"[^<>]* t="e"')
_UNUSUAL_CELL = re.compile(rb'<c(?=[\s/>])(?! r="[A-Z]{1,3}\d{1,7}"(?: [st]="\w+")* ?/?>)')
_PREFIXED_CELL = re.compile(rb":c[\s/>]")
_HUGE_COUNT = re.compile(rb"""uniqueCount\s*=\s*["']\+?\d{8}""")
_REFERENCE = re.compile(r"([A-Za-z]{1,7})([0-9]{1,10})")


def check_parts(archive: zipfile.ZipFile, place: Place, limits: Limits) -> None:
    parts = archive.infolist()
    if len(parts) > MOST_PARTS or sum(one.file_size for one in parts) > limits.unpacked_bytes:
        raise _too_large(place, limits)
    scans = {part: _Scan(place, limits).of(pieces_of(archive, part)) for part in parts}
    sheets = [part for part, scan in scans.items() if scan.is_sheet]
    texts = [part for part, scan in scans.items() if scan.holds_texts]
    longest = max((scans[part].longest_text for part in texts), default=0)
    most_bytes = longest * sum(scans[part].shared_cells for part in sheets)
    if most_bytes > limits.unpacked_bytes or any(scans[part].is_unusual for part in sheets):
        lengths: dict[int, int] = {}
        for part in texts + sheets:
            _Walk(place, limits, lengths).through(pieces_of(archive, part))


def check_span(rows: int, columns: int, place: Place, limits: Limits) -> None:
    if columns > limits.columns:
        raise too_many_columns(place, limits)
    if rows > limits.rows:
        raise too_many_rows(place, limits)
    if rows * columns > limits.workbook_cells:
        raise too_many_cells(place, limits)


def too_many_cells(place: Place, limits: Limits) -> Refusal:
    template = gettext_noop("its sheets span more than %(limit)s cells. Save it as CSV.")
    return place.refusal(FileTooLarge, template, limit=limits.workbook_cells)


def _too_large(place: Place, limits: Limits) -> Refusal:
    template = gettext_noop("unpacked, it is larger than %(limit)s MB. Save it as CSV.")
    return place.refusal(FileTooLarge, template, limit=limits.unpacked_bytes // 10**6)


def _formula_error(place: Place, cell: str) -> Refusal:
    template = gettext_noop("cell %(cell)s holds a formula's error. Mend it or empty it.")
    return place.refusal(BadValue, template, cell=cell[:20])


def _column_number(letters: bytes) -> int:
    return sum((letter - ord("A") + 1) * 26**n for n, letter in enumerate(reversed(letters)))


def _damaged(*_: object) -> NoReturn:
    raise zipfile.BadZipFile


@dataclass
class _Scan:
    place: Place
    limits: Limits
    is_sheet: bool = False
    is_unusual: bool = False
    holds_texts: bool = False
    shared_cells: int = 0
    longest_text: int = 0
    rows: int = 0
    columns: int = 0
    cells: int = 0
    open_text: int = 0

    def of(self, pieces: Iterable[bytes]) -> "_Scan":
        for piece in _whole_tags(pieces):
            self.is_sheet |= b"sheetData" in piece
            self.holds_texts |= b"<sst" in piece or b":sst" in piece
            if self.holds_texts:
                self._texts(piece)
            if self.is_sheet and not self.is_unusual:
                self._cells(piece)
        return self

    def _texts(self, piece: bytes) -> None:
        if _HUGE_COUNT.search(piece):
            raise too_many_cells(self.place, self.limits)
        lengths = list(map(len, piece.split(b"</si>")))
        lengths[0] += self.open_text
        self.open_text, self.longest_text = lengths[-1], max(self.longest_text, *lengths)
        if b"<!" in piece or b"<?" in piece[10:]:  # A comment could hide where a text ends.
            self.longest_text = self.limits.unpacked_bytes + 1

    def _cells(self, piece: bytes) -> None:
        if _UNUSUAL_CELL.search(piece) or _PREFIXED_CELL.search(piece):
            self.is_unusual = True
        elif b't="e"' in piece and (error := _ERROR_CELL.search(piece)):
            raise _formula_error(self.place, error[1].decode())
        elif cells := _FILLED_CELL.findall(piece):
            letters, numbers = zip(*cells, strict=True)
            self.columns = max(self.columns, *map(_column_number, set(letters)))
            self.rows = max(self.rows, *map(int, set(numbers)))
            self.shared_cells += piece.count(b't="s"')
            self.cells += len(cells)
            check_span(self.rows, self.columns, self.place, self.limits)
            if self.cells > self.limits.workbook_cells:
                raise too_many_cells(self.place, self.limits)


def _whole_tags(pieces: Iterable[bytes]) -> Iterator[bytes]:
    rest = b""
    for piece in pieces:
        before, mark, after = (rest + piece).rpartition(b"<")
        rest = mark + after
        if len(rest) > _LONGEST_TAG:
            _damaged()
        yield before
    yield rest


@dataclass
class _Walk:
    place: Place
    limits: Limits
    lengths: dict[int, int]
    """Of each shared text."""
    path: list[str] = field(default_factory=list)
    row: int = 0
    column: int = 0
    span: tuple[int, int] = (0, 0)
    elements: int = 0
    texts: int = 0
    text_bytes: int = 0
    cell: dict[str, str] = field(default_factory=dict)
    value: str = ""

    def through(self, pieces: Iterable[bytes]) -> None:
        parser = expat.ParserCreate()
        parser.buffer_text = True
        parser.StartDoctypeDeclHandler = _damaged
        parser.StartElementHandler, parser.EndElementHandler = self._start, self._end
        parser.CharacterDataHandler = self._text
        for piece in pieces:
            parser.Parse(piece)
        parser.Parse(b"", True)

    def _start(self, tag: str, attributes: dict[str, str]) -> None:
        if self.path and self.path[-1] == "c":
            self.span = max(self.span[0], self.row), max(self.span[1], self.column)
            check_span(*self.span, self.place, self.limits)
        name = tag.rpartition(":")[2]
        if len(self.path) >= MOST_LEVELS or (name in ("si", "c") and name in self.path):
            _damaged()
        self.path.append(name)
        self.elements += 1
        if self.elements > 3 * self.limits.workbook_cells:
            raise too_many_cells(self.place, self.limits)
        if name == "row":
            self.row, self.column = int(attributes.get("r", self.row + 1)), 0
        elif name == "c":
            self._cell(attributes)

    def _cell(self, attributes: dict[str, str]) -> None:
        self.cell, self.value, self.column = attributes, "", self.column + 1
        if "r" in attributes:
            letters, number = (_REFERENCE.fullmatch(attributes["r"]) or _damaged()).groups()
            self.column = _column_number(letters.upper().encode())
            self.row = max(self.row, int(number))
        if attributes.get("t") == "e":
            raise _formula_error(self.place, attributes.get("r", f"R{self.row}C{self.column}"))

    def _text(self, text: str) -> None:
        if "si" in self.path:
            self.lengths[self.texts] = self.lengths.get(self.texts, 0) + len(text)
        elif self.path[-1] == "v":
            self.value = (self.value + text)[:30]

    def _end(self, tag: str) -> None:
        name = self.path.pop()
        self.texts += name == "si"
        if name == "c" and self.cell.get("t") == "s":
            index = 0  # What calamine takes for an index that is not a number.
            with suppress(ValueError):
                index = int(self.value)
            self.text_bytes += self.lengths.get(index, 0)
            if self.text_bytes > self.limits.unpacked_bytes:
                raise _too_large(self.place, self.limits)
