"""Text files: their encoding, their separator, and their rows in blocks."""

import codecs
import csv
import io
import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from itertools import chain, islice
from typing import BinaryIO

import pyarrow as pa
from pyarrow import csv as arrow_csv

from flex.errors import Refusal, gettext_noop
from flex.files.cells import Block, Column, Limits, Sheet
from flex.files.errors import FileTooLarge, Place, UnreadableFile

FIRST_CHUNK_BYTES = 1 << 16
CHUNK_BYTES = 1 << 22
_MANY_TEXTS = 10_000
_LONGEST_ROW_BYTES = 1 << 20
_SEPARATORS = "\t;|,"
_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_UTF8_ACCENT = re.compile(rb"\xc3[\x80-\xbf]|\xc2[\xa0-\xbf]|\xe2[\x80-\x88][\x80-\xbf]")
_MOST_CELLS_A_BYTE = 16
_DECLARED_SEPARATOR = re.compile(rb'"?sep=([\t -~])"?[;,\t]*(?=[\r\n])', re.IGNORECASE)

IsHeader = Callable[[Sequence[str]], bool]


def delimited_sheet(stream: BinaryIO, place: Place, is_header: IsHeader, limits: Limits) -> Sheet:
    chunks = _whole_rows(_as_utf8(stream, place), place)
    first = next(chunks, b"").removeprefix(codecs.BOM_UTF8)
    if declared := _DECLARED_SEPARATOR.match(first):
        separator, first = declared[1].decode(), first[declared.end() :]
    else:
        separator = _separator(_text(first), is_header)
    return Sheet(place, "", separator, _blocks(chain([first], chunks), separator, place, limits))


def whole_text(content: bytes, place: Place) -> str:
    """Decode a text file that is not a table, as a table would be decoded."""
    return _text(b"".join(_as_utf8(io.BytesIO(content), place))).lstrip("\ufeff")


def _wide_encoding(head: bytes) -> str | None:
    for mark, encoding in _BYTE_ORDER_MARKS:
        if head.startswith(mark):
            return encoding
    even, odd = head[0:400:2], head[1:400:2]
    for zeros, others, encoding in ((odd, even, "utf-16-le"), (even, odd, "utf-16-be")):
        if 2 * zeros.count(0) > len(zeros) and not others.count(0):
            return encoding
    return None


def _as_utf8(stream: BinaryIO, place: Place) -> Iterator[bytes]:
    """Yield the file's bytes, turned into UTF-8 if it is in UTF-16 or UTF-32."""
    head = stream.read(FIRST_CHUNK_BYTES)
    pieces = chain([head], iter(lambda: stream.read(CHUNK_BYTES), b""))
    if encoding := _wide_encoding(head):
        pieces = chain(text.encode() for text in codecs.iterdecode(pieces, encoding))
    try:
        for piece in pieces:
            if b"\x00" in piece:
                raise _not_a_table(place)
            yield piece
    except UnicodeError as error:
        raise _not_a_table(place) from error


def _not_a_table(place: Place) -> Refusal:
    return place.refusal(
        UnreadableFile,
        gettext_noop("this is neither CSV nor xlsx, or it is damaged. Save it again as either."),
    )


def _whole_rows(pieces: Iterator[bytes], place: Place) -> Iterator[bytes]:
    rest = b""
    for piece in pieces:
        if len(rest) > _LONGEST_ROW_BYTES:
            template = gettext_noop("a row is longer than 1 MB. Save it again as CSV or xlsx.")
            raise place.refusal(FileTooLarge, template)
        data = rest + piece
        cut = _end_of_last_row(data)
        rest = data[cut:]
        if cut:
            yield data[:cut]
    if rest:
        yield rest


def _end_of_last_row(data: bytes) -> int:
    """Return where the last line ends that does not end inside quotes."""
    ending = b"\n" if b"\n" in data else b"\r"
    last = cut = data.rfind(ending) + 1
    quotes = data.count(b'"', 0, cut) if b'"' in data else 0
    while quotes % 2 and last - cut < FIRST_CHUNK_BYTES:
        earlier = data.rfind(ending, 0, cut - 1) + 1
        quotes -= data.count(b'"', earlier, cut)
        cut = earlier
    return last if quotes % 2 else cut


def _text(chunk: bytes) -> str:
    """Decode line by line where need be: joined files can mix UTF-8 with Windows's code page."""
    try:
        return chunk.decode()
    except UnicodeDecodeError:
        lines = chunk.splitlines(keepends=True)
        if len(lines) > 1:
            return "".join(map(_text, lines))
        # A stray byte among UTF-8's accents spoils only itself, and is marked as damage.
        return chunk.decode("utf-8" if _UTF8_ACCENT.search(chunk) else "cp1252", "replace")


def _separator(sample: str, is_header: IsHeader) -> str:
    """Return the separator under which a header appears, trying the likeliest first."""
    lines = [line[:10_000] for line in islice(filter(str.strip, sample.splitlines()), 200)]
    bare = [re.sub(r'"[^"]*"', "", line) for line in lines]
    ranked = sorted(_SEPARATORS, key=lambda each: -sum(each in line for line in bare))
    # A comma between decimals is on every line too, so it comes after any other that is common.
    if 2 * sum(ranked[1] in line for line in bare) > len(bare) and ranked[0] == ",":
        ranked[:2] = ranked[1], ranked[0]
    for separator in ranked:
        rows = (next(csv.reader([n], delimiter=separator, skipinitialspace=True)) for n in lines)
        if any(len(row) > 1 and is_header(row) for row in rows):
            return separator
    return ranked[0] if any(ranked[0] in line for line in bare) else ","


def _blocks(
    chunks: Iterator[bytes], separator: str, place: Place, limits: Limits
) -> Iterator[Block]:
    next_row, last_width = 1, 0
    varied: set[int] = set()
    for chunk in filter(None, chunks):
        if regular := _regular_block(chunk, separator, next_row, limits, varied):
            block, count = regular
            varied.update(n for n, column in enumerate(block.columns) if _is_varied(column))
            width = len(block.columns)
        else:
            rows = _irregular_rows(chunk, separator, place.at(next_row), limits)
            block, count, width = Block.of_rows(next_row, rows), len(rows), len(rows[-1])
        next_row += count
        if next_row > limits.rows + 1:
            raise too_many_rows(place, limits)
        if not chunk.endswith((b"\n", b"\r")):
            last = next_row - 1
            block = replace(block, unended_row=last, cut_row=last if width < last_width else None)
        last_width = width
        yield block


def _is_varied(column: Column) -> bool:
    """Tell a column of numbers that seldom repeat: finding the repeats costs more than it saves."""
    return len(column.texts) > max(_MANY_TEXTS, len(column.codes) // 3) and bool(
        re.fullmatch(r"[0-9]+[.,][0-9]+", column.text(0))
    )


def _regular_block(
    chunk: bytes, separator: str, first_row: int, limits: Limits, varied: set[int]
) -> tuple[Block, int] | None:
    """Split, quickly, lines of UTF-8 that all have the same number of cells."""
    width = chunk[: chunk.find(b"\n")].count(separator.encode()) + 1
    quoted = b'"' in chunk
    if width > limits.columns or (quoted and (chunk.count(b'"') % 2 or b' "' in chunk)):
        return None
    names = [str(index) for index in range(width)]
    encoded = pa.dictionary(pa.int32(), pa.string())
    types = {name: pa.string() if int(name) in varied else encoded for name in names}
    try:
        table = arrow_csv.read_csv(
            pa.BufferReader(chunk),
            arrow_csv.ReadOptions(column_names=names, use_threads=False, block_size=len(chunk) + 1),
            arrow_csv.ParseOptions(delimiter=separator, ignore_empty_lines=False),
            arrow_csv.ConvertOptions(column_types=types),
        )
    except pa.ArrowInvalid:
        return None
    if quoted and table.num_rows != chunk.count(b"\n"):
        return None
    columns = [Column.of(column.combine_chunks()) for column in table.columns]
    return Block.of_columns(first_row, table.num_rows, columns), table.num_rows


def _irregular_rows(chunk: bytes, separator: str, start: Place, limits: Limits) -> list[list[str]]:
    text = re.sub(rf'" +(?=[{re.escape(separator)}\r\n])', '"', _text(chunk))
    lines = io.StringIO(text, newline="")
    rows: list[list[str]] = []
    try:
        for row in csv.reader(lines, delimiter=separator, skipinitialspace=True, strict=True):
            if len(row) > limits.columns and any(row[limits.columns :]):
                raise too_many_columns(start.at((start.row or 1) + len(rows)), limits)
            rows.append(row[: limits.columns])
            if (start.row or 1) + len(rows) > limits.rows + 1:
                raise too_many_rows(replace(start, row=None), limits)
    except csv.Error as error:
        raise start.at((start.row or 1) + len(rows)).refusal(
            UnreadableFile,
            gettext_noop(
                "a quotation mark is out of place or never closed, or a cell is too long."
            ),
        ) from error
    # Short rows are filled out to the widest, so a few bytes could ask for a vast table.
    if len(rows) * max(map(len, rows), default=0) > _MOST_CELLS_A_BYTE * len(chunk) + 10**6:
        template = gettext_noop("its rows are of very different widths. Save it again as CSV.")
        raise replace(start, row=None).refusal(UnreadableFile, template)
    return rows


def too_many_rows(place: Place, limits: Limits) -> Refusal:
    template = gettext_noop("there are more than %(limit)s rows. Split the file.")
    return place.refusal(FileTooLarge, template, limit=limits.rows)


def too_many_columns(place: Place, limits: Limits) -> Refusal:
    template = gettext_noop("there are more than %(limit)s columns.")
    return place.refusal(FileTooLarge, template, limit=limits.columns)
