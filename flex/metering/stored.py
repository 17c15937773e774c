"""Gives the rules their readings from the database, fetching each meter-day at most once."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from datetime import date
from functools import lru_cache
from typing import Any

import numpy as np

from flex.batches import batches
from flex.bulk import among, fetch_rows
from flex.calendar.rules import Period, day_of
from flex.metering.models import Meter, MeterDay
from flex.metering.series import MISSING
from flex.numbers import Booleans, Integers

_Packed = tuple[bytes | None, bytes | None, bytes | None]
_NO_ROW: _Packed = (None, None, None)
_NET, _REACTIVE, _ESTIMATED = range(3)
_MOST_DAYS_HELD = 200_000
_DAYS_AT_ONCE = 100


class StoredMeters:
    """`Meters` over the stored days. It does not see readings that arrive after it read a day."""

    def __init__(self) -> None:
        self._ids: dict[str, int | None] = {}
        self._days: dict[date, dict[str, _Packed]] = defaultdict(dict)

    def net_w(self, cpes: Sequence[str], quarters: Integers) -> Integers:
        return self._integers(_NET, cpes, quarters)

    def reactive_var(self, cpes: Sequence[str], quarters: Integers) -> Integers:
        return self._integers(_REACTIVE, cpes, quarters)

    def estimated(self, cpes: Sequence[str], quarters: Integers) -> Booleans:
        days, lengths, places = _layout(tuple(quarters.ravel().tolist()))
        flags = np.zeros((len(cpes), sum(lengths)), dtype=np.bool_)
        for place, packed in enumerate(self._column(_ESTIMATED, cpes, days)):
            if packed:
                row, day = divmod(place, len(days))
                start, count = sum(lengths[:day]), lengths[day]
                bits = np.unpackbits(np.frombuffer(packed, np.uint8), count=count)
                flags[row, start : start + count] = bits
        return flags[:, places].reshape(len(cpes), *quarters.shape)

    def preload(self, wanted: Mapping[date, Iterable[str]]) -> None:
        """Fetch many meters' days in few queries, forgetting earlier ones if many are held."""
        if sum(map(len, self._days.values())) > _MOST_DAYS_HELD:
            self._days.clear()
        self._load(wanted)

    def _integers(self, column: int, cpes: Sequence[str], quarters: Integers) -> Integers:
        days, lengths, places = _layout(tuple(quarters.ravel().tolist()))
        blanks = [_blank(length) for length in lengths] * len(cpes)
        found = self._column(column, cpes, days)
        joined = b"".join([one or blank for one, blank in zip(found, blanks, strict=True)])
        values = np.frombuffer(joined, "<i4").reshape(len(cpes), sum(lengths))
        return values[:, places].astype(np.int64).reshape(len(cpes), *quarters.shape)

    def _column(self, column: int, cpes: Sequence[str], days: Sequence[date]) -> list[bytes | None]:
        held = [self._days[day] for day in days]
        try:
            return [rows[cpe][column] for cpe in cpes for rows in held]
        except KeyError:
            self._load(dict.fromkeys(days, cpes))
            return [rows[cpe][column] for cpe in cpes for rows in held]

    def _load(self, wanted: Mapping[date, Iterable[str]]) -> None:
        days_by_meters: dict[frozenset[str], list[date]] = defaultdict(list)
        for day, cpes in wanted.items():
            if lacking := frozenset(cpes).difference(self._days[day]):
                days_by_meters[lacking].append(day)
        for lacking, days in days_by_meters.items():
            self._fetch(lacking, days)

    def _fetch(self, cpes: frozenset[str], days: list[date]) -> None:
        cpe_of = self._known_meters(cpes)
        for some_days in batches(days, _DAYS_AT_ONCE):
            found = [dict.fromkeys(cpes, _NO_ROW) for _ in some_days]
            for ids in batches(sorted(cpe_of)):
                for row in _day_rows(ids, some_days):
                    found[row[1]][cpe_of[row[0]]] = row[2:]
            for day, packed in zip(some_days, found, strict=True):
                self._days[day].update(packed)

    def _known_meters(self, cpes: frozenset[str]) -> dict[int, str]:
        for unknown in batches(cpes.difference(self._ids)):
            found = meter_ids(unknown)
            self._ids.update({cpe: found.get(cpe) for cpe in unknown})
        return {pk: cpe for cpe in cpes if (pk := self._ids[cpe]) is not None}


# Plain SQL: preparing each parameter and parsing each row's date cost more than the queries.


def meter_ids(cpes: Sequence[str]) -> dict[str, int]:
    """Return the ids of those meters that have readings. `cpes` is one batch, and not empty."""
    wanted, values = among("cpe", cpes)
    return dict(fetch_rows(f"SELECT cpe, id FROM {Meter._meta.db_table} WHERE {wanted}", values))


def _day_rows(ids: list[int], days: list[date]) -> list[tuple[Any, ...]]:
    """Return each stored day's meter, its place in `days`, and its three packed columns."""
    places = " ".join(f"WHEN %s THEN {place}" for place in range(len(days)))
    (of_meters, meters), (on_days, dates) = among("meter_id", ids), among("day", days)
    return fetch_rows(
        f"SELECT meter_id, CASE day {places} END, net_w, reactive_var, estimated "
        f"FROM {MeterDay._meta.db_table} WHERE {of_meters} AND {on_days}",
        [*days, *meters, *dates],
    )


@lru_cache(maxsize=1024)
def _layout(quarters: tuple[int, ...]) -> tuple[list[date], list[int], Integers]:
    """Return the days of these quarter-hours, their lengths, and the places in them joined."""
    days = sorted({day_of(quarter) for quarter in quarters})
    periods = [Period.of_day(day) for day in days]
    joined = [quarter for period in periods for quarter in period]
    return days, [len(period) for period in periods], np.searchsorted(joined, quarters)


@lru_cache
def _blank(length: int) -> bytes:
    return np.full(length, MISSING, "<i4").tobytes()
