"""What a person checks before readings are stored."""

from dataclasses import dataclass

import numpy as np

from flex.calendar.rules import Period
from flex.metering.series import Series
from flex.numbers import divide


@dataclass(frozen=True)
class Summary:
    cpe: str
    period: Period
    readings: int
    import_wh: int
    """The energy of the quarter-hours whose net power is positive."""
    export_wh: int
    estimates: int
    gaps: tuple[Period, ...]

    @property
    def missing(self) -> int:
        return len(self.period) - self.readings


def summarise(series: Series) -> Summary:
    """Describe a series that has at least one reading."""
    quarters, net_w = series.quarters, series.net_w
    before_gaps = np.flatnonzero(np.diff(quarters) > 1)
    gaps = map(Period, (quarters[before_gaps] + 1).tolist(), quarters[before_gaps + 1].tolist())
    return Summary(
        cpe=series.cpe,
        period=Period(int(quarters[0]), int(quarters[-1]) + 1),
        readings=len(quarters),
        import_wh=divide(int(np.maximum(net_w, 0).sum(dtype=np.int64)), 4),
        export_wh=divide(-int(np.minimum(net_w, 0).sum(dtype=np.int64)), 4),
        estimates=int(np.count_nonzero(series.estimated)),
        gaps=tuple(gaps),
    )
