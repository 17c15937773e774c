"""Cells in memory: blocks of rows, in which each column holds its distinct texts once."""

import re
import unicodedata
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from itertools import zip_longest
from typing import Self

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import DTypeLike, NDArray

from flex.files.errors import Place
from flex.numbers import Booleans, Integers

TYPED = "\x00"
"""Starts the text of a spreadsheet's number cell, whose point is certainly a decimal point."""

_BLANKS = " \t\r\n\x1a\u00a0\u2007\u2009\u200b\u202f\ufeff"

Progress = Callable[[int, int], None]
"""Is told how much is done, and of how much."""


@dataclass(frozen=True)
class Limits:
    file_bytes: int = 20_000_000
    rows: int = 100_000
    columns: int = 256
    unpacked_bytes: int = 200_000_000
    workbook_cells: int = 5_000_000


@dataclass(frozen=True, eq=False)
class Column:
    """Each row's cell is `texts[codes[row]]`, so a text that repeats is parsed once."""

    texts: pa.StringArray
    codes: NDArray[np.int32]

    @classmethod
    def of(cls, cells: pa.DictionaryArray | pa.StringArray) -> Self:
        if isinstance(cells, pa.StringArray):
            return cls(pc.utf8_trim(cells, _BLANKS), np.arange(len(cells), dtype=np.int32))
        return cls(pc.utf8_trim(cells.dictionary, _BLANKS), array_of(cells.indices, np.int32))

    def text(self, index: int) -> str:
        return str(self.texts[int(self.codes[index])].as_py())

    def matches(self, pattern: str) -> Booleans:
        """Tell, for each row, whether its cell holds this RE2 pattern, in any letter case."""
        return self.for_rows(matching(self.texts, f"(?i){pattern}"))

    def filled(self) -> Booleans:
        return self.for_rows(array_of(pc.binary_length(self.texts), np.int32) > 0)

    def for_rows(self, of_texts: NDArray[np.generic]) -> NDArray:
        """Spread a value for each distinct text over the rows."""
        return of_texts.take(self.codes)

    def select(self, rows: slice | Booleans) -> "Column":
        used, codes = renumbered(self.codes[rows], len(self.texts))
        return Column(take(self.texts, used), codes)


@dataclass(frozen=True, eq=False)
class Block:
    """Consecutive rows of a sheet, without the empty ones."""

    rows: Integers
    """Each row's number in the sheet."""
    columns: list[Column]
    unended_row: int | None = None
    """The file's last row, if it has no line ending."""
    cut_row: int | None = None
    """The same row, if it also has fewer cells than the one before it."""

    @classmethod
    def of_rows(cls, first_row: int, rows: Sequence[Sequence[str]]) -> "Block":
        cells = zip_longest(*rows, fillvalue="")
        columns = [Column.of(strings(column).dictionary_encode()) for column in cells]
        return cls.of_columns(first_row, len(rows), columns)

    @classmethod
    def of_columns(cls, first_row: int, count: int, columns: list[Column]) -> "Block":
        block = cls(np.arange(first_row, first_row + count), columns)
        filled = np.zeros(count, bool)
        for column in columns:
            filled |= column.filled()
            if filled.all():
                return block
        return block.select(filled)

    def column(self, index: int) -> Column:
        """Return a column, which is blank if no row reaches it."""
        if index < len(self.columns):
            return self.columns[index]
        return Column(strings([""]), np.zeros(len(self), np.int32))

    def cells(self, index: int) -> list[str]:
        return [column.text(index) for column in self.columns]

    def select(self, rows: slice | Booleans) -> "Block":
        numbers = self.rows[rows]
        if len(numbers) == len(self):
            return self
        return replace(self, rows=numbers, columns=[column.select(rows) for column in self.columns])

    def __len__(self) -> int:
        return len(self.rows)


@dataclass(frozen=True)
class Sheet:
    place: Place
    title: str
    separator: str | None
    """None in a workbook."""
    blocks: Iterable[Block]


def shown(text: str) -> str:
    """Return a cell as a message quotes it."""
    text = " ".join(text.removeprefix(TYPED).split())
    return "".join(filter(str.isprintable, text if len(text) <= 70 else f"{text[:70]}…"))


def words(text: str) -> str:
    """Return a heading in lower case, without accents, and with one space between its words."""
    text = re.sub(r"(?<=[a-z]{2})(?=[A-Z][a-zA-Z])", " ", text[:200])
    plain = unicodedata.normalize("NFKD", text.casefold())
    return " ".join(re.findall(r"[a-z0-9€%]+", re.sub(r"[\u0300-\u036f]", "", plain)))


def renumbered(codes: NDArray[np.integer], size: int) -> tuple[Integers, NDArray[np.int32]]:
    """Return which of the codes below `size` are used, and each one's place among those."""
    if size > 8 * len(codes):
        used, places = np.unique(codes, return_inverse=True)
        return used.astype(np.int64), places.astype(np.int32)
    is_used = np.zeros(size, bool)
    is_used[codes] = True
    return np.flatnonzero(is_used), (np.cumsum(is_used, dtype=np.int32) - 1).take(codes)


# `pa.array` and `to_numpy` import pandas, which takes longer than reading a month's file.
# These move the same data through buffers instead.


def strings(texts: Sequence[str]) -> pa.StringArray:
    encoded = [text.encode(errors="replace") for text in texts]
    offsets = np.cumsum([0, *map(len, encoded)], dtype=np.int32)
    data = pa.py_buffer(b"".join(encoded))
    return pa.StringArray.from_buffers(len(encoded), pa.py_buffer(offsets), data)


def array_of(values: pa.Array, dtype: DTypeLike) -> NDArray:
    if not len(values):
        return np.empty(0, dtype)
    return np.frombuffer(values.buffers()[1], dtype, values.offset + len(values))[values.offset :]


def matching(texts: pa.StringArray, pattern: str) -> Booleans:
    return array_of(pc.match_substring_regex(texts, pattern).cast(pa.uint8()), np.bool_)


def take(texts: pa.StringArray, indices: Integers) -> pa.StringArray:
    if len(indices) == len(texts):
        return texts
    buffers = [None, pa.py_buffer(indices)]
    return texts.take(pa.Array.from_buffers(pa.int64(), len(indices), buffers))
