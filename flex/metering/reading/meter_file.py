"""A meter file as it was understood, and several of them as one."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from datetime import datetime

import numpy as np

from flex.calendar.rules import quarter_at, start_of, utc_text
from flex.errors import Message, gettext_noop
from flex.files.errors import Place
from flex.metering.reading.errors import ConflictingReadings
from flex.metering.series import MISSING, Series


@dataclass(frozen=True, eq=False)
class MeterFile:
    name: str
    series: list[Series]
    """One for each CPE, sorted by it."""
    warnings: list[Message]
    layout: Message
    """Says which columns were read, and how the times were taken."""

    def seen_at(self, now: datetime) -> "MeterFile":
        """Return the file with a first warning if it has readings of the future."""
        current = quarter_at(now)
        ahead = [one for one in self.series if len(one.quarters) and one.quarters[-1] > current]
        if not ahead:
            return self
        warning = Place(self.name).warning(
            gettext_noop(
                "readings of quarter-hours that have not begun: %(count)s, such as that of "
                "%(cpe)s at %(start)s. Check the file’s dates."
            ),
            count=sum(int((one.quarters > current).sum()) for one in ahead),
            cpe=ahead[0].cpe,
            start=utc_text(start_of(int(ahead[0].quarters[-1]))),
        )
        return replace(self, warnings=[warning, *self.warnings])


def combine(files: Sequence[MeterFile]) -> list[Series]:
    """Return one series for each CPE, sorted by it, whatever the order of the files."""
    parts: dict[str, list[tuple[str, Series]]] = defaultdict(list)
    for file in sorted(files, key=lambda file: file.name):
        for series in file.series:
            parts[series.cpe].append((file.name, series))
    return [_joined(cpe, parts[cpe]) for cpe in sorted(parts)]


def _joined(cpe: str, parts: list[tuple[str, Series]]) -> Series:
    if len(parts) == 1:
        return parts[0][1]
    columns = ("quarters", "net_w", "reactive_var", "estimated")
    joined = Series(cpe, *(np.concatenate([getattr(s, c) for _, s in parts]) for c in columns))
    ends = np.cumsum([len(series.quarters) for _, series in parts])

    def conflict(one: int, other: int) -> Exception:
        return ConflictingReadings(
            gettext_noop(
                "%(one)s and %(other)s disagree on the reading of %(cpe)s that starts at "
                "%(start)s. If one corrects the other, import the correction separately, "
                "afterwards."
            ),
            one=parts[np.searchsorted(ends, one, side="right")][0],
            other=parts[np.searchsorted(ends, other, side="right")][0],
            cpe=cpe,
            start=utc_text(start_of(int(joined.quarters[one]))),
        )

    return each_quarter_once(joined, conflict)


def each_quarter_once(raw: Series, conflict: Callable[[int, int], Exception]) -> Series:
    """Put readings in time order, keeping a measured value over an estimate.

    Two of the same kind must agree, or `conflict` is raised with their positions in `raw`.
    """
    if (raw.quarters[1:] > raw.quarters[:-1]).all():
        return raw
    # Each quarter-hour's best reading comes first: measured, and with reactive power.
    order = np.lexsort((raw.reactive_var == MISSING, raw.estimated, raw.quarters))
    leads = np.diff(raw.quarters[order], prepend=-1) > 0
    kept = order[leads]
    best = kept[np.cumsum(leads) - 1]
    reactive = raw.reactive_var[order]
    differs = (raw.net_w[order] != raw.net_w[best]) | (
        (reactive != MISSING) & (reactive != raw.reactive_var[best])
    )
    clashes = np.flatnonzero(differs & (raw.estimated[order] == raw.estimated[best]))
    if len(clashes):
        raise conflict(*sorted((int(best[clashes[0]]), int(order[clashes[0]]))))
    return Series(
        raw.cpe, raw.quarters[kept], raw.net_w[kept], raw.reactive_var[kept], raw.estimated[kept]
    )
