"""What the title rows above a header say."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date

from flex.calendar.rules import ALL_DAYS, Days
from flex.errors import gettext_noop
from flex.files.cells import shown, words
from flex.files.dates import parse_moment, parse_month
from flex.files.errors import Place
from flex.metering.reading.errors import WrongInterval

_KEYS = {
    "cpe": r"(codigo )?cpe\b",
    "month": r"m.?.?s ano\b",
    "first_day": r"data (de )?in.?.?cio\b",
    "last_day": r"data (de )?fim\b",
    "interval": r"intervalo?\b",
    "banner": r"dados (globais|gerais)$|fun.{1,4}es$",
}
_CPE = re.compile(r"\bPT(?: ?\d){16} ?[A-Z]{2}\b", re.IGNORECASE)
_QUARTER_HOUR = re.compile(r"15( ?m\w*)?|0?0 15( 00)?|pt15m|quarto.*|quarter.*")


@dataclass
class Titles:
    cpe: str | None = None
    """As written: empty if it was blanked, None if there is no such row."""
    cpe_row: int = 0
    first_day: date | None = None
    last_day: date | None = None
    in_export: bool = False

    @property
    def days(self) -> Days | None:
        first, last = self.first_day, self.last_day
        if first and last and first in ALL_DAYS and last in ALL_DAYS:
            return Days(first, last)
        return None

    def read(self, cells: Sequence[str], place: Place) -> bool:
        """Take note of a row, and tell whether it is a title row that is known."""
        first, *others = [cell for cell in cells if cell]
        label, _, rest = first.partition(":")
        value = " ".join([rest, *others]).strip()
        key = next((key for key, pattern in _KEYS.items() if re.match(pattern, words(label))), None)
        self.in_export |= key in ("month", "banner")
        if key == "cpe":
            found = _CPE.search(f"{first} {value}")
            self.cpe, self.cpe_row = found[0] if found else value, place.row or 0
        elif key == "interval":
            _check_interval(value, place)
        elif key == "month" and (month := parse_month(value)) and month in ALL_DAYS:
            self.first_day, self.last_day = month, Days.month_of(month).last
        elif key in ("first_day", "last_day") and (moment := parse_moment(value)):
            days = {day for order, day in moment.days.items() if order != "ymd"}
            setattr(self, key, days.pop() if len(days) == 1 else None)
        return key is not None


def cpe_in(text: str) -> str | None:
    found = _CPE.search(text.replace("_", " "))
    return found[0] if found else None


def _check_interval(value: str, place: Place) -> None:
    is_duration = re.fullmatch(r"\d{1,4} ?[a-z]*|\d\d? \d\d( 00)?|hor[a-z]+|di[a-z]+", words(value))
    if is_duration and not _QUARTER_HOUR.fullmatch(words(value)):
        template = gettext_noop(
            "the interval is “%(interval)s”, but readings must be 15 minutes apart. "
            "Export the file again with that interval."
        )
        raise place.refusal(WrongInterval, template, interval=shown(value))
