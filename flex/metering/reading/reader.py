"""Reads the clean plain layout."""

import csv
from collections import defaultdict
from collections.abc import Callable
from datetime import datetime
from decimal import Decimal
from pathlib import Path

import numpy as np

from flex.calendar.rules import quarter_at
from flex.errors import Message
from flex.metering.reading.errors import NoReadings
from flex.metering.reading.meter_file import MeterFile
from flex.metering.series import MISSING, Series
from flex.numbers import watts


def read_meter_file(
    source: Path | bytes,
    *,
    name: str,
    cpe: str | None = None,
    labels: str | None = None,
    decimal: str | None = None,
    dates: str | None = None,
    progress: Callable[[int, int], None] | None = None,
) -> MeterFile:
    data = source.read_bytes() if isinstance(source, Path) else source
    if not data.startswith(b"cpe,start,"):
        raise NoReadings("%(name)s is not in the plain layout.", name=name)
    meters = defaultdict(list)
    for row in csv.DictReader(data.decode().splitlines()):
        if row.get("import_kw") or row.get("export_kw"):
            i, e = (watts(Decimal(row.get(c) or 0)) for c in ("import_kw", "export_kw"))
            r = watts(Decimal(row["reactive_kvar"])) if row.get("reactive_kvar") else MISSING
            q = quarter_at(datetime.fromisoformat(row["start"]))
            meters[row["cpe"]].append((q, i - e, r, row.get("status") == "estimated"))
    series = []
    for key in sorted(meters):
        a = np.array(sorted(meters[key])).T
        series.append(Series(key, a[0], a[1].astype("i4"), a[2].astype("i4"), a[3] == 1))
    return MeterFile(name, series, [], Message("plain"))
