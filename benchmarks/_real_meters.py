"""The real meters on which baselines are measured. They are not part of Folga."""

import csv
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date, datetime
from decimal import Decimal
from pathlib import Path

import numpy as np

from flex.assets.rules import cpe_for
from flex.calendar.rules import Calendar, quarter_at
from flex.metering.reading import read_meter_file
from flex.metering.series import MISSING, Series
from flex.numbers import watts

_PACIFIC_TO_LISBON = -32
"""Quarter-hours that put San Diego's summer clock times on Lisbon's."""


@dataclass(frozen=True)
class SanDiego(Calendar):
    def is_working(self, day: date) -> bool:
        return day.weekday() < 5 and day != date(2019, 5, 27)


def san_diego(path: Path, *, sign: int = 1) -> Iterator[Series]:
    """Yield each column of a UCSD file, named by its heading."""
    with path.open(encoding="utf-8") as file:
        (_, *names), *rows = csv.reader(file)
    quarters = [quarter_at(datetime.fromisoformat(row[0])) + _PACIFIC_TO_LISBON for row in rows]
    for column, name in enumerate(names, 1):
        read = {q: row[column] for q, row in zip(quarters, rows, strict=True) if row[column]}
        net_w = np.array([sign * watts(Decimal(kw)) for kw in read.values()], dtype=np.int32)
        yield Series(
            name, np.array(list(read)), net_w, np.full_like(net_w, MISSING), net_w != net_w
        )


def household(path: Path, *, cpe_is_absent: bool = False) -> Series:
    return read_meter_file(path, name=path.name, cpe=cpe_for(1) if cpe_is_absent else None).series[
        0
    ]
