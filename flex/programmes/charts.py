"""Programmes as steps over time."""

from collections.abc import Mapping, Sequence
from typing import Any

from django.utils.translation import gettext as _

from flex.calendar.rules import Period
from flex.web import formats

_TICK_STEPS = (1, 2, 4, 8, 16, 24, 48, 96, 192, 672)
_MOST_TICKS = 6
_DASHES = ("solid", "dash")
_SHADE = "rgba(176, 42, 55, 0.14)"


def programme_figure(
    period: Period, lines: Mapping[str, Sequence[int | None]], shaded: Sequence[Period] = ()
) -> dict[str, Any]:
    """Return a figure of watts for each quarter-hour of a period.

    The axis counts quarter-hours, so the autumn hour that happens twice is drawn twice.
    """
    step = next((one for one in _TICK_STEPS if len(period) <= one * _MOST_TICKS), len(period))
    ticks = range(0, len(period), step)
    label = formats.clock if len(period) <= 100 else formats.when
    layout = {
        "xaxis": {
            "tickvals": list(ticks),
            "ticktext": [label(period.start + tick) for tick in ticks],
            "range": [0, len(period)],
            "zeroline": False,
            "ticks": "outside",
        },
        "yaxis": {"title": {"text": _("Injection (kW)")}, "rangemode": "tozero"},
        "hovermode": "closest",
        "dragmode": False,
        "shapes": [_shade(one.start - period.start, one.end - period.start) for one in shaded],
    }
    named = zip(lines.items(), _DASHES, strict=False)
    return {"data": [_steps(period, *line, dash) for line, dash in named], "layout": layout}


def _steps(period: Period, name: str, values: Sequence[int | None], dash: str) -> dict[str, Any]:
    return {
        "name": name,
        "x": [index + end for index in range(len(values)) for end in (0, 1)],
        "y": [None if watts is None else watts / 1000 for watts in values for _end in (0, 1)],
        "text": [formats.clock(quarter) for quarter in period for _end in (0, 1)],
        "hovertemplate": "%{text}: %{y:,.3~f} kW",
        "mode": "lines",
        "line": {"dash": dash, "width": 2.25},
    }


def _shade(start: int, end: int) -> dict[str, Any]:
    box = {"x0": start, "x1": end, "yref": "paper", "y0": 0, "y1": 1}
    return {"type": "rect", "fillcolor": _SHADE, "line": {"width": 0}, "layer": "below", **box}
