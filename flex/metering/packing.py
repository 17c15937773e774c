"""How a meter's day is laid out in bytes."""

from dataclasses import dataclass
from typing import NamedTuple, Self

import numpy as np
from numpy.typing import NDArray

from flex.metering.series import MISSING
from flex.numbers import Booleans, Integers

LONGEST_DAY = 100
MISSING_BYTES = MISSING.to_bytes(4, "little", signed=True)
_VALUE = np.dtype("<i4")


class Packed(NamedTuple):
    """The three columns of a stored day."""

    net_w: bytes
    reactive_var: bytes | None
    estimated: bytes | None

    @property
    def is_surely_whole(self) -> bool:
        """Two neighbouring values can happen to spell a missing one, so False proves nothing."""
        return self.estimated is None and MISSING_BYTES not in self.net_w


@dataclass(frozen=True, eq=False)
class DayGrid:
    """Days of one meter: a row for each day, and a column for each of its quarter-hours."""

    net_w: NDArray[np.int32]
    reactive_var: NDArray[np.int32]
    estimated: Booleans

    @classmethod
    def empty(cls, days: int) -> Self:
        shape = (days, LONGEST_DAY)
        return cls(
            np.full(shape, MISSING, _VALUE), np.full(shape, MISSING, _VALUE), np.zeros(shape, bool)
        )

    def put(
        self,
        places: Integers,
        net_w: NDArray[np.int32],
        reactive_var: NDArray[np.int32],
        estimated: Booleans,
    ) -> None:
        """Set readings at their places, counted along the rows."""
        self.net_w.put(places, net_w)
        self.reactive_var.put(places, reactive_var)
        self.estimated.put(places, estimated)

    def pack(self, lengths: list[int]) -> list[Packed]:
        """Return each day in bytes, given how many quarter-hours it has."""
        has_reactive = np.any(self.reactive_var != MISSING, axis=1)
        has_estimate = np.any(self.estimated, axis=1)
        return [
            Packed(
                self.net_w[row, :length].tobytes(),
                self.reactive_var[row, :length].tobytes() if has_reactive[row] else None,
                np.packbits(self.estimated[row, :length]).tobytes() if has_estimate[row] else None,
            )
            for row, length in enumerate(lengths)
        ]

    def unpack(self, row: int, packed: Packed) -> None:
        """Fill one day from its bytes."""
        length = len(packed.net_w) // _VALUE.itemsize
        self.net_w[row, :length] = np.frombuffer(packed.net_w, _VALUE)
        if packed.reactive_var is not None:
            self.reactive_var[row, :length] = np.frombuffer(packed.reactive_var, _VALUE)
        if packed.estimated is not None:
            bits = np.frombuffer(packed.estimated, np.uint8)
            self.estimated[row, :length] = np.unpackbits(bits, count=length)
