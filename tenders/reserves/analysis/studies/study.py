"""What each analysis gives: charts, and the same numbers as a table."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from decimal import ROUND_HALF_UP, Decimal
from fractions import Fraction
from html import escape
from math import isnan
from typing import Any

import pandas as pd
from django.utils.translation import gettext as _

BLUE, GREEN, RED, INK, GREY = "#1f5fbf", "#1d7f3f", "#c62828", "#1c2b33", "#c5ced4"
DASHES = ("solid", "dash", "dot")
COLOURS = (BLUE, "#c2571a", GREEN, "#6b4fa1", INK, "#0f8a9d", RED, "#8a6d00", "#b0397f")
_FILLS = {
    "reservoir": ("#5b93dd", ""),
    "run_of_river": ("#8fd0e0", "/"),
    "pumping": ("#a99be0", "\\"),
    "hydro": ("#7aa7d9", "-"),
    "gas": ("#f0b267", "."),
    "coal": ("#8b8f94", "x"),
    "thermal": ("#dd9273", "+"),
    "wind": ("#9fd39a", "|"),
    "solar": ("#f2d95c", "/"),
    "storage": ("#d99ac4", "."),
    "load": ("#b8a184", "-"),
    "other": ("#a5b8a8", "\\"),
    "unknown": (GREY, ""),
}

Trace = dict[str, Any]


@dataclass(frozen=True)
class Chart:
    title: str
    figure: dict[str, Any] | None
    note: str = ""


@dataclass
class Study:
    charts: list[Chart] = field(default_factory=list)
    headings: Sequence[str] = ()
    rows: Sequence[Sequence[object]] = ()
    """Text, dates, whole numbers, and decimals with the places that are shown."""
    notes: list[str] = field(default_factory=list)
    """What could not be drawn, and why."""
    figures: list[tuple[str, str]] = field(default_factory=list)


def exact(value: float | Fraction | None, places: int) -> Decimal | None:
    """Round for a table, halves away from zero."""
    if value is None or isnan(value):
        return None
    return Decimal(f"{float(value):.9f}").quantize(Decimal(1).scaleb(-places), ROUND_HALF_UP) + 0


def plotted(values: Iterable[Any]) -> list[float | None]:
    return [None if one is None or isnan(one) else round(float(one), 2) for one in values]


def line(name: str, values: Iterable[Any], colour: str, dash: str = "solid", **more: Any) -> Trace:
    points = plotted(values)
    return {
        "name": escape(name),
        "y": points,
        "mode": "lines+markers" if len(points) <= 31 else "lines",
        "line": {"color": colour, "dash": dash, "shape": "hvh", "width": 1.6},
        **more,
    }


def bars(name: str, values: Iterable[Any], technology: str) -> Trace:
    colour, shape = _FILLS[technology]
    pattern = {"shape": shape, "size": 6, "solidity": 0.15, "fillmode": "overlay"}
    marker = {"color": colour, "pattern": pattern, "line": {"width": 0}}
    return {"name": escape(name), "type": "bar", "y": plotted(values), "marker": marker}


def axis(title: str, **more: Any) -> dict[str, Any]:
    return {"title": {"text": title}, "rangemode": "tozero", **more}


def by_label(
    labels: Iterable[str], traces: Iterable[Trace], *, x: str, y: str, y2: str = ""
) -> dict[str, Any]:
    """Draw the traces that have any value, over named periods, days or months."""
    names = [escape(label) for label in labels]
    data = [{"x": names, **one} for one in traces if any(n is not None for n in one["y"])]
    layout = {
        "xaxis": {
            "title": {"text": x},
            "type": "category",
            "nticks": 13 if len(names) <= 12 else 8,
        },
        "yaxis": axis(y),
        "barmode": "stack",
        "bargap": 0.15 if len(names) <= 100 else 0,
        "showlegend": True,
        "legend": {"traceorder": "normal"},
    }
    if any("yaxis" in one for one in data):
        layout["yaxis2"] = axis(y2, overlaying="y", side="right", showgrid=False, tickmode="auto")
    return {"data": data, "layout": layout}


def over_periods(grid: pd.DataFrame, traces: Iterable[Trace], y2: str = "") -> dict[str, Any]:
    return by_label(grid["label"], traces, x=_("Day and period"), y=_("Power (MW)"), y2=y2)


def of_periods(
    chart: Chart, grid: pd.DataFrame, columns: Mapping[str, tuple[pd.Series, int]]
) -> Study:
    """Return a study whose table has a row for each period. A column is (values, places)."""
    cells = [[exact(one, places) for one in values] for values, places in columns.values()]
    rows = list(zip(grid["day"], grid["period"], *cells, strict=True))
    return Study([chart], [_("Market day"), _("Period"), *columns], rows)


def lacking(kind: str) -> str:
    """Say that a series is not there."""
    return {
        "offers": _("There are no offers in this span."),
        "awards": _("No awarded band is known for this span."),
        "prices": _("The clearing price is not drawn: none is known for this span."),
        "needs": _("The need is not drawn: none is known for this span."),
        "load": _("The system load is not drawn: none has been imported for this span."),
        "sales": _(
            "Day-ahead sales are not drawn: none have been imported for this area and span."
        ),
        "wind": _("The wind index is not drawn: none has been imported for these months."),
    }[kind]


def notes_on(**series: pd.Series) -> list[str]:
    return [lacking(kind) for kind, values in series.items() if values.isna().all()]
