"""Gives the rules their readings from the database, fetching each meter-day at most once."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from datetime import date
from functools import lru_cache

import numpy as np

from flex.batches import batches
from flex.calendar.rules import Period, day_of
from flex.metering.models import Meter, MeterDay
from flex.metering.series import MISSING
from flex.numbers import Booleans, Integers

_Packed = tuple[bytes | None, bytes | None, bytes | None]
_NO_ROW: _Packed = (None, None, None)
_NET, _REACTIVE, _ESTIMATED = range(3)
_MOST_DAYS_HELD = 200_000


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
        found = {day: dict.fromkeys(cpes, _NO_ROW) for day in days}
        for ids in batches(sorted(cpe_of)):
            rows = MeterDay.objects.filter(meter__in=ids, day__in=days).values_list(
                "meter", "day", "net_w", "reactive_var", "estimated"
            )
            for row in rows:
                found[row[1]][cpe_of[row[0]]] = row[2:]  # type: ignore[assignment]
        for day, packed in found.items():
            self._days[day].update(packed)

    def _known_meters(self, cpes: frozenset[str]) -> dict[int, str]:
        for unknown in batches(cpes.difference(self._ids)):
            self._ids.update(dict.fromkeys(unknown))
            self._ids.update(Meter.objects.filter(cpe__in=unknown).values_list("cpe", "pk"))
        return {pk: cpe for cpe in cpes if (pk := self._ids[cpe]) is not None}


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
