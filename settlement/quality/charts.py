from collections.abc import Sequence
from typing import Any

import numpy as np
from django.utils.translation import gettext as _

from baseline.rules.replay import Trial
from flex.assets.rules import Direction
from flex.batches import grouped
from flex.calendar.rules import day_of, local_time
from flex.parameters.rules import SettlementParameters
from tenders.contracts.rules import clock_text

_BAND = "rgba(46, 125, 79, 0.16)"


def errors_figure(
    trials: Sequence[Trial], *, power_w: int, direction: Direction, parameters: SettlementParameters
) -> dict[str, Any]:
    """Every quarter-hour's error by day, over the margin within which a test passes."""
    low, high = (
        power_w * (percent - 100) / 100_000
        for percent in (parameters.lower_band_percent, parameters.upper_band_percent)
    )
    points = [
        (day_of(trial.period.start).isoformat(), error / 1000)
        for trial in trials
        for error in (direction.sign * trial.error_w).tolist()
    ]
    kinds = [
        (_("Within the margin"), "circle", "#0f6674", [p for p in points if low <= p[1] <= high]),
        (_("Outside the margin"), "x", "#b02a37", [p for p in points if not low <= p[1] <= high]),
    ]
    data = [
        {
            "name": name,
            "mode": "markers",
            "marker": {"symbol": symbol, "color": colour, "size": 6},
            "x": [day for day, _error in some],
            "y": [error for _day, error in some],
        }
        for name, symbol, colour, some in kinds
    ]
    margin = {"type": "rect", "xref": "paper", "x0": 0, "x1": 1, "y0": low, "y1": high}
    layout = {
        "shapes": [margin | {"fillcolor": _BAND, "line": {"width": 0}, "layer": "below"}],
        "xaxis": {"type": "date", "tickformat": "%d/%m"},
        "yaxis": {"title": {"text": _("Error (kW)")}},
        "hovermode": "closest",
        "showlegend": True,
    }
    return {"data": data, "layout": layout}


def storage_figure(trials: Sequence[Trial]) -> dict[str, Any]:
    """What the storage does at each clock time: on average, and on eight days in ten."""
    by_clock = grouped(
        (clock_text(local_time(quarter)[1]), watts / 1000)
        for trial in trials
        for quarter, watts in zip(trial.period, trial.measured_w.tolist(), strict=True)
    )
    clocks = sorted(by_clock)
    low, high = np.transpose([np.quantile(by_clock[clock], [0.1, 0.9]) for clock in clocks])
    means = [round(float(np.mean(by_clock[clock])), 3) for clock in clocks]
    spread = {"type": "bar", "base": low.tolist(), "y": (high - low).tolist(), "hoverinfo": "skip"}
    data = [
        spread | {"x": clocks, "name": _("Eight days in ten"), "marker": {"color": "#c9d6da"}},
        {
            "x": clocks,
            "y": means,
            "name": _("Mean"),
            "mode": "markers",
            "marker": {"color": "#12303a"},
        },
    ]
    layout = {
        "xaxis": {"type": "category", "nticks": 6, "tickangle": 0},
        "yaxis": {"title": {"text": _("Net import (kW)")}, "rangemode": "tozero"},
    }
    return {"data": data, "layout": layout}
