"""Readings in memory."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Protocol

import numpy as np
from numpy.typing import NDArray

from flex.numbers import Booleans, Integers

MISSING = -(2**31)
"""Stands for a value that was not read. No real power comes near it."""


@dataclass(frozen=True, eq=False)
class Series:
    """One meter's readings: equally long arrays, in time order, with no quarter-hour twice.

    A missing reading has no entry; only reactive power can be `MISSING`.
    """

    cpe: str
    quarters: Integers
    net_w: NDArray[np.int32]
    reactive_var: NDArray[np.int32]
    estimated: Booleans


class Meters(Protocol):
    """Where the rules get readings. Each answer has the shape (len(cpes), *quarters.shape)."""

    def net_w(self, cpes: Sequence[str], quarters: Integers) -> Integers: ...

    def reactive_var(self, cpes: Sequence[str], quarters: Integers) -> Integers: ...

    def estimated(self, cpes: Sequence[str], quarters: Integers) -> Booleans: ...


class SeriesMeters:
    """`Meters` over series held in memory, one for each CPE."""

    def __init__(self, series: Iterable[Series]) -> None:
        self._series = {one.cpe: one for one in series if len(one.quarters)}

    def net_w(self, cpes: Sequence[str], quarters: Integers) -> Integers:
        return self._pick("net_w", cpes, quarters)

    def reactive_var(self, cpes: Sequence[str], quarters: Integers) -> Integers:
        return self._pick("reactive_var", cpes, quarters)

    def estimated(self, cpes: Sequence[str], quarters: Integers) -> Booleans:
        return self._pick("estimated", cpes, quarters) == 1

    def _pick(self, column: str, cpes: Sequence[str], quarters: Integers) -> Integers:
        picked = np.full((len(cpes), *quarters.shape), MISSING, dtype=np.int64)
        for row, cpe in zip(picked, cpes, strict=True):
            if series := self._series.get(cpe):
                places = np.searchsorted(series.quarters, quarters)
                places = places.clip(max=len(series.quarters) - 1)
                found = series.quarters[places] == quarters
                row[found] = getattr(series, column)[places[found]]
        return picked
