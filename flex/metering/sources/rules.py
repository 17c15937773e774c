"""Readings as a source gives them, checked and put in order."""

from array import array
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import datetime
from numbers import Integral

import numpy as np

from flex.assets.rules import clean_cpe
from flex.calendar.rules import (
    FIRST_DAY,
    LAST_DAY,
    day_at,
    is_on_quarter,
    quarter_at,
    start_of,
    utc_text,
)
from flex.metering.reading.meter_file import each_quarter_once
from flex.metering.series import MISSING, Series

MOST_WATTS = 2_000_000_000


@dataclass(frozen=True, kw_only=True, slots=True)
class Reading:
    """One quarter-hour's mean power."""

    cpe: str
    start: datetime
    net_w: int
    """Import less export."""
    reactive_var: int | None = None
    estimated: bool = False


def series_of(readings: Iterable[Reading]) -> list[Series]:
    """Return one series for each CPE, or raise on the first reading that is unfit."""
    rows: dict[str, array[int]] = defaultdict(lambda: array("i"))
    cpes: dict[str, str] = {}
    for one in readings:
        if one.cpe not in cpes:
            cpes[one.cpe] = clean_cpe(one.cpe)
        reactive = MISSING if one.reactive_var is None else _power(one.reactive_var, one)
        row = (_quarter(one), _power(one.net_w, one), reactive, bool(one.estimated))
        rows[cpes[one.cpe]].extend(row)
    return [_series(cpe, rows[cpe]) for cpe in sorted(rows)]


def _quarter(reading: Reading) -> int:
    start = reading.start
    if start.utcoffset() is None:
        raise ValueError(f"{reading.cpe} at {start}: the start has no time zone.")
    if not (is_on_quarter(start) and FIRST_DAY <= day_at(start) <= LAST_DAY):
        raise ValueError(f"{reading.cpe} at {start}: no quarter-hour of this century starts then.")
    return quarter_at(start)


def _power(value: object, reading: Reading) -> int:
    if not isinstance(value, Integral) or abs(int(value)) > MOST_WATTS:
        raise ValueError(
            f"{reading.cpe} at {reading.start}: {value!r} is not an integer within 2,000 MW."
        )
    return int(value)


def _series(cpe: str, rows: "array[int]") -> Series:
    quarters, net_w, reactive, estimated = np.array(rows, dtype=np.int32).reshape(-1, 4).T

    def conflict(one: int, other: int) -> Exception:
        return ValueError(f"{cpe} at {utc_text(start_of(int(quarters[one])))}: two values differ.")

    raw = Series(cpe, quarters.astype(np.int64), net_w, reactive, estimated.astype(bool))
    return each_quarter_once(raw, conflict)
