"""Measures baselines and the second opinion on real meters, on days that played no part in tuning.

BENCH_DATA names the folder of the data sets that docs/baseline-quality.md lists.
"""

import os
from collections.abc import Iterator, Sequence
from datetime import date
from pathlib import Path

import numpy as np

from baseline.rules.inputs import Activation, Events, Records
from baseline.rules.opinion import second_opinion
from baseline.rules.pool import NeighbourPool
from baseline.rules.replay import Trial, replay
from benchmarks._real_meters import SanDiego, household, san_diego
from benchmarks.harness import Row, print_rows
from flex.assets.rules import Direction, Site, Technology
from flex.calendar.rules import Calendar, Days, Period, quarters_at_clock, start_of
from flex.metering.series import Series, SeriesMeters
from flex.parameters.rules import SettlementParameters
from settlement.quality.rules import judge

VALUES = SettlementParameters()
SAN_DIEGO_DAYS = Days(date(2019, 5, 21), date(2019, 6, 30))
NOTICES = {"15 min": 1, "11 h 45 min": 47}


def trials_of(
    site: Site, records: Records, days: Days, hours: Sequence[int], *, adjusted: bool = True
) -> Sequence[Trial]:
    """Two hours on each day, from each of these hours in turn."""
    starts = [quarters_at_clock(d, 60 * hours[n % len(hours)])[0] for n, d in enumerate(days)]
    tried = (Activation(Period(q, q + 8), start_of(q - 1), adjusted, VALUES) for q in starts)
    return replay([site], tried, records, most=len(starts)).trials


def opinion_rows(name: str, series: Series, calendar: Calendar, days: Days) -> Iterator[Row]:
    records = Records(calendar, SeriesMeters([series]), Events(), {}, NeighbourPool())
    site = Site(series.cpe, Technology.LOAD, 1)
    trials = trials_of(site, records, days, (11, 18))
    unadjusted = trials_of(site, records, days, (11, 18), adjusted=False)
    mean = np.abs([trial.measured_w for trial in trials]).mean()
    error, dynamic = (
        np.abs([one.error_w for one in group]).mean() for group in (trials, unadjusted)
    )
    for notice, quarters in NOTICES.items():
        misses, inside = [], []
        for trial in trials:
            issued_at = start_of(trial.period.start - quarters)
            found = second_opinion(
                [series.cpe], period=trial.period, issued_at=issued_at, records=records
            )
            assert found
            misses += list(np.abs(found.estimate_w - trial.measured_w))
            inside += list((found.low_w <= trial.measured_w) & (trial.measured_w <= found.high_w))
        yield Row(
            f"{name}, {len(trials)} days, notice {notice}",
            f"model {np.mean(misses) / mean:.1%}, in range {np.mean(inside):.0%}",
            f"regulation {error / mean:.1%}, without FA {dynamic / mean:.1%}",
            f"{np.mean(misses) / error:.2f}×, {np.mean(misses) / dynamic:.2f}×",
            "0.80×",
        )


def idle_row(buildings: Sequence[Series]) -> Row:
    shares = []
    for series in buildings:
        records = Records(SanDiego(), SeriesMeters([series]), Events(), {}, NeighbourPool())
        trials = trials_of(Site(series.cpe, Technology.LOAD, 1), records, SAN_DIEGO_DAYS, (18,))
        power_w = int(series.net_w.max()) // 10
        quality = judge(trials, power_w=power_w, direction=Direction.UP, parameters=VALUES)
        shares.append(float(quality.idle_share))
    earned = f"mean {np.mean(shares):.0%}, most {max(shares):.0%}"
    return Row("doing nothing from 18:00, asked a tenth of the peak", earned, "full pay", "", "")


def neighbours_row(plants: Sequence[Series]) -> Row:
    """The source has no ratings or places: the peak stands in for one, and all are equally near."""
    sites = [Site(one.cpe, Technology.SOLAR, -int(one.net_w.min()), (0, 0)) for one in plants]
    records = Records(SanDiego(), SeriesMeters(plants), Events(), {}, NeighbourPool(sites))
    errors, biases, history, count = [], [], [], 0
    for site in sites:
        trials = trials_of(site, records, SAN_DIEGO_DAYS, (10, 13, 16))
        as_load = Site(site.cpe, Technology.LOAD, site.installed_w)
        own_past = trials_of(as_load, records, SAN_DIEGO_DAYS, (10, 13, 16))
        shares = np.array([trial.error_w for trial in trials]) / site.installed_w
        errors.append(np.abs(shares).mean())
        biases.append(shares.mean())
        history.append(np.abs([trial.error_w for trial in own_past]).mean() / site.installed_w)
        count += len(trials)
    return Row(
        f"neighbours method, {len(sites)} solar plants, {count} trials",
        f"{np.mean(errors):.1%} of the peak ({min(errors):.1%} to {max(errors):.1%}), "
        f"bias {np.mean(biases):+.1%}",
        f"history method {np.mean(history):.1%}",
        f"{np.mean(errors) / np.mean(history):.2f}×",
        "",
    )


def rows(data: Path) -> Iterator[Row]:
    buildings = list(san_diego(data / "load/ucsd_buildings_kw_2019q2.csv"))
    for series in buildings:
        yield from opinion_rows(series.cpe, series, SanDiego(), SAN_DIEGO_DAYS)
    home = household(data / "e-redes/home_range_2024-09_2025-09.xlsx")
    yield from opinion_rows(
        "Home, 2025", home, Calendar(), Days(date(2025, 3, 1), date(2025, 9, 12))
    )
    home = household(data / "e-redes/home_saved_as_csv_2023.csv", cpe_is_absent=True)
    yield from opinion_rows(
        "Home, 2023", home, Calendar(), Days(date(2023, 2, 1), date(2023, 12, 30))
    )
    yield idle_row(buildings)
    yield neighbours_row(list(san_diego(data / "fleet/ucsd_pv_kw_2019q2.csv", sign=-1)))


if __name__ == "__main__":
    if folder := os.environ.get("BENCH_DATA"):
        print_rows(rows(Path(folder)))
    else:
        print("Baseline accuracy is not measured: BENCH_DATA names no folder of real meters.")
