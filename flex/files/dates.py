"""Dates and clock times as people write them."""

import re
import unicodedata
from collections.abc import Iterable, Sequence
from contextlib import suppress
from datetime import date, datetime, time, timedelta
from decimal import Decimal
from functools import lru_cache
from typing import NamedTuple

from flex.errors import Refusal, gettext_noop
from flex.files.cells import TYPED, shown
from flex.files.errors import NeedsDateOrder, Place

DATE_ORDERS = ("dmy", "mdy")
SECONDS_IN_A_DAY = 86_400

_MONTH_NAMES = (
    "janeiro january|fevereiro february|marco march|abril april|maio may|junho june|julho july|"
    "agosto august|setembro september|outubro october|novembro november|dezembro december"
)
_MONTHS = {
    name[:length]: number
    for number, names in enumerate(_MONTH_NAMES.split("|"), start=1)
    for name in names.split()
    for length in range(3, len(name) + 1)
}
_FILLER = re.compile(
    r"\b(?:de|of|at|as|(?:mon|tues?|wed(?:nes)?|thu(?:rs)?|fri|sat(?:ur)?|sun)(?:day)?"
    r"|(?:seg(?:unda)?|ter(?:ca)?|qua(?:rta)?|qui(?:nta)?|sex(?:ta)?)(?:-feira)?|sab(?:ado)?"
    r"|dom(?:ingo)?)\b|(?<=\d)(?:st|nd|rd|th)\b"
)
_CLOCK = re.compile(
    r"(?:^|(?<=[ t_,]))(?P<hour>\d{1,2})"
    r"(?:[:h](?P<minute>\d\d)(?:m|min|h)?(?::(?P<second>\d\d)(?:[.,](?P<fraction>\d+))?)?|h)"
    r" ?(?:(?P<half>[ap])\.? ?m\.?)? ?"
    r"(?P<zone>z|utc|gmt|wet|west)? ?(?:(?P<sign>[-+])(?P<hours>\d\d?):?(?P<minutes>\d\d)?)?$"
)
_USUAL = re.compile(r"(\d{4}[-/]\d\d[-/]\d\d)[T ]([01]\d|2[0-3]):([0-5]\d)(?::00)?(Z)?", re.ASCII)
_COMPACT_CLOCK = re.compile(r"(?<=\dt)(\d\d)(\d\d)(\d\d)?(?=$|[z+-])")
_DOTTED_CLOCK = re.compile(r"(?<= )(\d\d?)\.(\d\d)(?:\.(\d\d))?$")
_SERIAL = re.compile(r"(\d{5})([.,]\d+)?")
_SERIAL_ZERO = date(1899, 12, 30)


class Written(NamedTuple):
    """A date, perhaps with a clock time, whose day and month may yet have to be told apart."""

    days: dict[str, date]
    """The day under each order of day, month and year that gives one."""
    seconds: int | None
    """After 00:00, up to a whole day for 24:00."""
    offset_minutes: int | None

    def clock_time(self, order: str) -> datetime:
        """Return the time on the writer's clock, without a zone."""
        return datetime.combine(self.days[order], time()) + timedelta(seconds=self.seconds or 0)


def parse_moment(text: str) -> Written | None:
    """Read a date with or without a time, or a spreadsheet's serial number for one."""
    if usual := _USUAL.fullmatch(text):  # A short cut for the commonest spelling.
        days, minutes = _days(usual[1]), 60 * int(usual[2]) + int(usual[3])
        return Written(days, 60 * minutes, 0 if usual[4] else None) if days else None
    text = _tidy(text)
    if serial := _SERIAL.fullmatch(text):
        fraction = Decimal((serial[2] or "0").replace(",", "."))
        return Written(_days(serial[1]), round(fraction * SECONDS_IN_A_DAY), None)
    for spelling in (_COMPACT_CLOCK, _DOTTED_CLOCK):
        text = spelling.sub(lambda parts: ":".join(filter(None, parts.groups())), text)
    clock = _CLOCK.search(text)
    days = _days(text[: clock.start()].removesuffix("t") if clock else text)
    if not days or not clock:
        return Written(days, None, None) if days else None
    seconds, offset = _seconds(clock), _offset_minutes(clock)
    if seconds is None or abs(offset or 0) > 14 * 60:
        return None
    return Written(days, seconds, offset)


def join_moment(day: str, clock: str) -> str:
    """Return as one text the cells of a date column and a time column."""
    day = re.sub(r"[ T]0?0:00(:00)?$", "", day)
    clock = re.sub(r"^(1899-12-3[01]|1900-01-01|1970-01-01)[ T]", "", clock.removeprefix("'"))
    if re.fullmatch(rf"{TYPED}(0(\.\d+)?|1)|0[.,]\d{{3,}}", clock):
        fraction = Decimal(clock.removeprefix(TYPED).replace(",", "."))
        minutes, seconds = divmod(round(fraction * SECONDS_IN_A_DAY), 60)
        clock = f"{minutes // 60:02}:{minutes % 60:02}:{seconds:02}"
    return f"{day} {clock or '?'}"


def parse_month(text: str) -> date | None:
    """Return the first day of a month such as “março 2023” or 03/2023."""
    parts = re.findall(r"[a-z]+|\d+", _FILLER.sub(" ", _tidy(text)))
    if len(parts) == 2:
        month, year = sorted(parts, key=lambda part: part.isdigit() and len(part) == 4)
        return _days(f"1 {month} {year}").get("dmy")
    day = _days(_tidy(text)).get("dmy")
    return day and day.replace(day=1)


def possible_orders(moments: Iterable[Written]) -> list[str]:
    """Return the orders under which every one of these is a date, likeliest first."""
    orders = {*DATE_ORDERS, "ymd"}
    for moment in moments:
        orders.intersection_update(moment.days)
    return sorted(orders)


def first_ambiguous(moments: Sequence[Written], orders: Sequence[str]) -> int | None:
    """Return the position of the first that is a different day under different orders."""
    differing = (n for n, one in enumerate(moments) if len({one.days[o] for o in orders}) > 1)
    return next(differing, None)


def needs_date_order(place: Place, text: str) -> Refusal:
    return place.refusal(
        NeedsDateOrder,
        gettext_noop(
            "“%(text)s” may have its day or its month first. Say which, "
            "or write dates as year-month-day."
        ),
        text=shown(text),
    )


def _tidy(text: str) -> str:
    text = unicodedata.normalize("NFKD", text[:80].lstrip(f"{TYPED}'").lower())
    return " ".join(re.sub(r"[\u0300-\u036f]", "", text).replace("−", "-").split())


@lru_cache(maxsize=4096)
def _days(text: str) -> dict[str, date]:
    text = _FILLER.sub(" ", text).strip(" ,_-")
    if re.fullmatch(r"[0-9]{5}", text):
        return dict.fromkeys((*DATE_ORDERS, "ymd"), _SERIAL_ZERO + timedelta(days=int(text)))
    if re.fullmatch(r"[0-9]{8}", text):
        text = f"{text[:4]}-{text[4:6]}-{text[6:]}"
    parts = re.split(r"[-/., ]+", text.rstrip("."))
    if len(parts) != 3 or not all(re.fullmatch("[0-9]{1,4}", p) or p in _MONTHS for p in parts):
        return {}
    if len(parts[0]) == 4 and parts[0].isdigit():
        certain = "ymd"
    elif parts[0] in _MONTHS or parts[1] in _MONTHS:
        certain = "mdy" if parts[0] in _MONTHS else "dmy"
    else:
        return {o: day for o in (*DATE_ORDERS, "ymd") if (day := _day(parts, o))}
    day = _day(parts, certain)
    return dict.fromkeys((*DATE_ORDERS, "ymd"), day) if day else {}


def _day(parts: list[str], order: str) -> date | None:
    year, month, day = (parts[order.index(letter)] for letter in "ymd")
    with suppress(ValueError):
        if len(year) in (2, 4) and int(year) < 9999:
            century = 2000 if len(year) == 2 else 0
            return date(century + int(year), _MONTHS.get(month) or int(month), int(day))
    return None


def _seconds(clock: re.Match[str]) -> int | None:
    hour, minute, second = (int(clock[part] or 0) for part in ("hour", "minute", "second"))
    if minute > 59 or second > 59 or (clock["half"] and hour > 12):
        return None
    if clock["half"]:
        hour = hour % 12 + (12 if clock["half"] == "p" else 0)
    seconds = 3600 * hour + 60 * minute + second + ((clock["fraction"] or "0") >= "5")
    return seconds if seconds <= SECONDS_IN_A_DAY else None


def _offset_minutes(clock: re.Match[str]) -> int | None:
    if clock["sign"]:
        minutes = 60 * int(clock["hours"]) + int(clock["minutes"] or 0)
        return minutes if clock["sign"] == "+" else -minutes
    if clock["zone"]:
        return 60 if clock["zone"] == "west" else 0
    return None
