"""A selection's data as pandas frames. Periods go by their first quarter-hour."""

from collections.abc import Iterable
from functools import cached_property

import pandas as pd

from tenders.reserves.analysis.imports.layouts import LAYOUTS
from tenders.reserves.analysis.rules import Plant
from tenders.reserves.analysis.selection import Selection
from tenders.reserves.analysis.technologies import TECHNOLOGIES
from tenders.reserves.rules.periods import periods_of


class Frames:
    """Power is in tenths of a MW and prices are in cents, except where a method says otherwise."""

    def __init__(self, selection: Selection) -> None:
        self.selection, self.source = selection, selection.source
        self._grids: dict[str, pd.DataFrame] = {}

    def plant(self, code: str) -> Plant:
        return self.source.plants.get(code) or Plant(code)

    def grid(self, kind: str) -> pd.DataFrame:
        """Return every period of the span on the days that have rows of this kind."""
        if kind not in self._grids:
            rows = [
                (span.start, day, number, len(span), f"{day:%d/%m} · {number}")
                for day, minutes in sorted(self.source.minutes(kind, self.selection.days).items())
                for number, span in enumerate(periods_of(day, minutes), 1)
                if span.overlaps(self.selection.span)
            ]
            columns = ["start", "day", "period", "quarters", "label"]
            self._grids[kind] = pd.DataFrame(rows, columns=columns).set_index("start")
        return self._grids[kind]

    def rows(self, kind: str) -> pd.DataFrame:
        columns = ["start", *LAYOUTS[kind].values[1:]]
        rows = pd.DataFrame(self.source.rows(kind, self.selection.days), columns=columns)
        return rows[rows["start"].isin(self.grid(kind).index)]

    @cached_property
    def offers(self) -> pd.DataFrame:
        """Return the blocks by period, cheapest first."""
        rows = self.rows("offers").sort_values(["start", "price"], kind="stable")
        technologies = [self.plant(unit).technology for unit in rows["unit"]]
        return rows.assign(band=rows["up"] + rows["down"], technology=technologies)

    @cached_property
    def awards(self) -> pd.DataFrame:
        """A file of awards gives the technology only of units that are otherwise unknown."""
        rows = self.rows("awards")
        technologies = [
            given
            if (known := self.plant(unit).technology) == "unknown" and given in TECHNOLOGIES
            else known
            for unit, given in zip(rows["unit"], rows["technology"], strict=True)
        ]
        return rows.assign(technology=technologies)

    def band_by(self, kind: str, column: str) -> pd.DataFrame:
        """Return offered or awarded MW by period and by unit or technology. Absent is zero."""
        rows = self.offers if kind == "offers" else self.awards
        sums = rows.groupby(["start", column])["band"].sum().unstack(fill_value=0)
        return sums.reindex(self.grid(kind).index, fill_value=0).astype(float) / 10

    def prices(self, on: str) -> pd.Series:
        """Return the clearing price, in euros, on the grid of another kind."""
        rows = self.rows("prices")
        return self.aligned("prices", rows["start"], rows["price"], on) / 100

    def need(self, on: str, directions: Iterable[str] = ("up", "down")) -> pd.Series:
        """Return the need in MW."""
        rows = self.rows("needs")
        return self.aligned("needs", rows["start"], rows[list(directions)].sum(axis=1), on) / 10

    def aligned(self, kind: str, starts: pd.Series, values: pd.Series, on: str) -> pd.Series:
        """Move a series to another grid: an hour's value holds for each of its quarter-hours,
        and quarter-hours give an hour their mean."""
        own, other = self._periods_by_quarter(kind), self._periods_by_quarter(on)
        by_quarter = own.map(pd.Series(values.to_numpy(dtype=float), index=starts))
        by_period = by_quarter.reindex(other.index).astype(float).groupby(other).mean()
        return by_period.reindex(self.grid(on).index)

    def _periods_by_quarter(self, kind: str) -> pd.Series:
        lengths = self.grid(kind)["quarters"].items()
        starts = {start + n: start for start, quarters in lengths for n in range(quarters)}
        return pd.Series(starts, dtype="int64")
