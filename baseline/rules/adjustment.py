"""The same-day adjustment, FA (VR 5-6)."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from baseline.rules.explanation import Adjustment, Watts
from flex.calendar.rules import Period
from flex.numbers import Integers, divide


@dataclass(frozen=True)
class Needed:
    """A part's needed quarter-hours: those of its adjustment, if any, then the activation."""

    adjustment: tuple[int, ...]
    activation: Period

    @property
    def quarters(self) -> Integers:
        return np.array([*self.adjustment, *self.activation], dtype=np.int64)


def adjusted(
    reference_w: Sequence[int], *, measured_before_w: Sequence[int]
) -> tuple[Watts, Adjustment | None]:
    """Split VR over the needed quarter-hours into the activation's VR and the adjustment."""
    count = len(measured_before_w)
    before, during = tuple(reference_w[:count]), tuple(reference_w[count:])
    if not count:
        return during, None
    value = divide(sum(measured_before_w) - sum(before), count)
    return during, Adjustment(tuple(measured_before_w), before, value)
