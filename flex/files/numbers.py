"""Numbers as people write them, read exactly."""

import re
from dataclasses import dataclass, field
from decimal import Decimal
from typing import NamedTuple

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from flex.errors import Message, gettext_noop
from flex.files.cells import TYPED, Column, array_of, matching, shown, take
from flex.files.errors import NeedsDecimalMark, Place
from flex.numbers import Booleans, Integers

MARKS = {"point": ".", "comma": ","}
BILLION = 10**9
HUGE = 4 * 10**18
"""The most billionths that a number is read as. Twice this still fits 64 bits."""
BLANK, PLACEHOLDER, NOT_A_NUMBER = HUGE + 1, HUGE + 2, HUGE + 3

_TO_BILLIONTHS = 10 ** np.arange(9, -1, -1, dtype=np.int64)
_OTHER = {".": ",", ",": "."}
_PLACEHOLDERS = {"-", "--", "–", "—", "n/a", "#n/a", "na", "n/d", "#n/d", "nan", "null", "none"}
_TWO_READINGS = r"^[-+]?[1-9][0-9]{0,2}[%s][0-9]{3}$"
_SPELLINGS = {
    mark: re.compile(
        rf"[-+]?(?:(?:\d+|[1-9]\d{{0,2}}(?:[ '{other}]\d{{3}})+)(?:[{mark}]\d*)?|[{mark}]\d+)"
        r"(?:[eE][-+]?\d{1,3})?",
        re.ASCII,
    )
    for mark, other in _OTHER.items()
}
_TIDY = str.maketrans("\u00a0\u2009\u202f’−", "   '-")


def number_readings(text: str) -> dict[str, Decimal]:
    """Return a cell's value under each decimal mark with which it is a number."""
    if text.startswith(TYPED):
        value = Decimal(text[1:])
        return dict.fromkeys(_OTHER, value) if value.is_finite() else {}
    text = text.translate(_TIDY).removeprefix("'")
    return {
        mark: Decimal(re.sub(f"[ '{_OTHER[mark]}]", "", text).replace(",", "."))
        for mark, spelling in _SPELLINGS.items()
        if len(text) < 60 and spelling.fullmatch(text)
    }


def _unsigned_decimals(texts: pa.StringArray, mark: str) -> tuple[Booleans, Integers]:
    """Tell which texts are like 412.25, and return those in billionths, with no pattern matched."""
    before = array_of(pc.find_substring(texts, mark), np.int32)
    after = array_of(pc.binary_length(texts), np.int32) - before - 1
    digits = pc.replace_substring(texts, mark, "", max_replacements=1)
    plain = array_of(pc.ascii_is_decimal(digits).cast(pa.uint8()), np.bool_)
    plain = plain & (before >= 1) & (before <= 9) & (after >= 1) & (after <= 9)
    whole = array_of(take(digits, np.flatnonzero(plain)).cast(pa.int64()), np.int64)
    return plain, whole * _TO_BILLIONTHS[after[plain]]


class _Doubt(NamedTuple):
    row: int
    text: str


@dataclass
class NumberReader:
    """Reads one sheet's numbers, and gathers what they show of its decimal mark.

    Unless the mark is `chosen`, 1.234 and 1,234 are both read as decimals for the time being.
    `verdict` says, once all is read, whether that stands.
    """

    chosen: str | None = None
    _proven: set[str] = field(default_factory=set)
    _grouping: set[str] = field(default_factory=set)
    _doubts: dict[str, _Doubt] = field(default_factory=dict)
    _whole_numbers: bool = False

    def billionths(self, column: Column, rows: Integers) -> Integers:
        """Return each distinct text in billionths, cut towards zero, or as one of the sentinels.

        Nine decimals are enough for any unit's halves of a watt to round as they should.
        """
        values = np.full(len(column.texts), BLANK)
        left = np.arange(len(values))
        for mark in self.chosen or _OTHER:
            is_plain, plain = _unsigned_decimals(take(column.texts, left), mark)
            self._note_marks(column, rows, left[is_plain], mark)
            values[left[is_plain]] = plain
            left = left[~is_plain]
            texts = take(column.texts, left)
            is_simple = matching(texts, rf"^\x00?-?[0-9]{{1,9}}[{mark}][0-9]{{1,20}}$")
            if mark == ",":
                is_simple = is_simple & ~matching(texts, r"^\x00")
            simple = left[is_simple]
            values[simple] = self._simple(column, rows, simple, mark)
            left = left[~is_simple]
        for code, text in zip(left.tolist(), take(column.texts, left).to_pylist(), strict=True):
            if text:
                values[code] = self._other(text, column, rows, code)
        return values

    def _simple(self, column: Column, rows: Integers, codes: Integers, mark: str) -> Integers:
        """Read, all at once, texts that are digits on both sides of one mark."""
        if not len(codes):
            return codes
        self._note_marks(column, rows, codes, mark)
        texts = take(column.texts, codes)
        if mark == ",":
            texts = pc.replace_substring(texts, ",", ".")
        exact = pc.ascii_ltrim(texts, TYPED).cast(pa.decimal128(18, 9), safe=False)
        return array_of(exact.view(pa.binary(16)), np.dtype("<i8, <i8"))["f0"]

    def _note_marks(self, column: Column, rows: Integers, codes: Integers, mark: str) -> None:
        if len(codes) and (mark not in self._proven or mark not in self._doubts):
            texts = take(column.texts, codes)
            doubtful = matching(texts, _TWO_READINGS % mark)
            if (~doubtful & ~matching(texts, r"^\x00")).any():
                self._proven.add(mark)
            if doubtful.any():
                self._doubt(mark, column, rows, int(codes[doubtful.argmax()]))

    def _other(self, text: str, column: Column, rows: Integers, code: int) -> int:
        readings = number_readings(text)
        if self.chosen:
            readings = {mark: value for mark, value in readings.items() if mark == self.chosen}
        if not readings:
            return PLACEHOLDER if text.lower() in _PLACEHOLDERS else NOT_A_NUMBER
        mark = next(iter(readings))
        if len(readings) == 1:
            self._proven.add(mark)
            if _OTHER[mark] in text:
                self._grouping.add(_OTHER[mark])
        elif readings["."] != readings[","]:
            mark = "." if "." in text else ","
            self._doubt(mark, column, rows, code)
        elif abs(readings[mark]) >= 100:
            self._whole_numbers = True
        top, bottom = readings[mark].as_integer_ratio()
        return min(abs(top) * BILLION // bottom, HUGE) * (1 if top > 0 else -1)

    def _doubt(self, mark: str, column: Column, rows: Integers, code: int) -> None:
        if mark not in self._doubts:
            index = int((column.codes == code).argmax())
            self._doubts[mark] = _Doubt(int(rows[index]), column.text(index))

    def verdict(self, place: Place, separator: str | None) -> tuple[str | None, list[Message]]:
        """Return the mark with which to read the sheet again, if any, and warnings."""
        warnings = []
        for mark, doubt in ({} if self.chosen else self._doubts).items():
            other, here = _OTHER[mark], place.at(doubt.row)
            if mark in self._grouping and mark not in self._proven:
                return other, []
            if self._proven == {mark}:
                continue
            is_native = (mark, separator) in ((".", ","), (",", ";"))
            suspect = mark == separator or (self._whole_numbers and not is_native)
            if suspect or other in self._proven or other in self._doubts:
                raise here.refusal(NeedsDecimalMark, _AMBIGUOUS, text=shown(doubt.text))
            if not is_native:
                warnings.append(here.warning(_ASSUMED, text=shown(doubt.text)))
        return None, warnings


_AMBIGUOUS = gettext_noop(
    "the mark in “%(text)s” may stand for decimals or for thousands. Say which mark is the "
    "decimal one, or save the numbers without thousands marks."
)
_ASSUMED = gettext_noop(
    "the mark in “%(text)s” was read as a decimal mark. If it marks thousands, save the numbers "
    "without thousands marks."
)
