"""An instruction's chart: measured power, the baseline, and the band that is paid in full."""

from collections.abc import Mapping
from typing import Any

from django.utils.translation import gettext as _

from baseline.rules.opinion import Opinion
from flex.assets.rules import Direction
from flex.calendar.rules import day_of, stretches
from flex.web import formats
from settlement.explanation.quarters import QuarterRow, quarter_rows, shown_sign
from settlement.payments.rules.outcomes import Flag, InstructionOutcome

Trace = dict[str, Any]
Powers = Mapping[int, float]
"""Net watts by quarter-hour."""

_MEASURED, _BASELINE, _REFERENCE, _MODEL = "#12303a", "#c2571a", "#7b8a94", "#6b4fa1"
_BAND, _MIRRORED_BAND = "rgba(46, 125, 79, 0.22)", "rgba(107, 79, 161, 0.16)"
_TICK_STEPS = (2, 4, 8, 12, 24, 48, 96)
_MOST_TICKS = 7


class _Canvas:
    """Places quarter-hours side by side, with a break wherever some are left out.

    They are numbered, not dated, so the repeated autumn hour is drawn twice, as it happened.
    """

    def __init__(self, quarters: set[int], sign: int) -> None:
        self.sign = sign
        self.places: dict[int, int] = {}
        for breaks, period in enumerate(stretches(quarters)):
            for quarter in period:
                self.places[quarter] = len(self.places) + breaks
        self.width = max(self.places.values()) + 1

    def kw(self, watts: float) -> float:
        return self.sign * watts / 1000

    def steps(self, powers: Powers) -> Trace:
        xs: list[int | None] = []
        ys: list[float | None] = []
        for period in stretches(powers):
            for quarter in period:
                xs += [self.places[quarter], self.places[quarter] + 1]
                ys += [self.kw(powers[quarter])] * 2
            xs.append(None)
            ys.append(None)
        return {"x": xs[:-1], "y": ys[:-1], "mode": "lines", "hoverinfo": "skip"}

    def axis(self) -> dict[str, Any]:
        step = next((one for one in _TICK_STEPS if self.width <= one * _MOST_TICKS), self.width)
        ticks: list[int] = []
        for quarter, place in self.places.items():
            if not ticks or place - self.places[ticks[-1]] >= step:
                ticks.append(quarter)
        firsts = {day_of(quarter): quarter for quarter in reversed(ticks)}.values()
        return {
            "tickvals": [self.places[quarter] for quarter in ticks],
            "ticktext": [
                formats.clock(q).replace(formats.SPACE, "<br>")
                + (f"<br>{formats.day(q)}" if len(firsts) > 1 and q in firsts else "")
                for q in ticks
            ],
            "range": [0, self.width],
            "tickangle": 0,
            "zeroline": False,
        }


def instruction_figure(outcome: InstructionOutcome, direction: Direction) -> dict[str, Any]:
    """Return the figure of a settled instruction, for `settlement/explanation/chart.html`."""
    rows = quarter_rows(outcome)
    adjusting = outcome.baseline.adjustment_quarters if outcome.baseline else ()
    measured, reference = _measured(outcome), _reference(outcome)
    canvas = _Canvas({*measured, *adjusting}, shown_sign(outcome))
    data = [_band(canvas, outcome, direction.sign)]
    if Flag.WRONG_DIRECTION in outcome.flags:
        mirrored = {"name": _("The same band, the wrong way"), "fillcolor": _MIRRORED_BAND}
        data.append(_band(canvas, outcome, -direction.sign) | mirrored)
    if reference:
        data.append(canvas.steps(reference) | _line(_("Usual power (VR)"), _REFERENCE, "dot"))
    baseline = {row.quarter: row.baseline_w for row in outcome.quarter_hours}
    data.append(canvas.steps(baseline) | _line(_("Baseline"), _BASELINE, "dash"))
    data.append(canvas.steps(measured) | _line(_("Measured"), _MEASURED, "solid"))
    data += _marks(canvas, rows)
    return {"data": data, "layout": _layout(canvas, adjusting, start=rows[0].stored.quarter)}


def opinion_figure(outcome: InstructionOutcome, opinion: Opinion) -> dict[str, Any]:
    """Return the second opinion and its range, beside the baseline and the measured power."""
    baseline = {row.quarter: row.baseline_w for row in outcome.quarter_hours}
    adjusting = outcome.baseline.adjustment_quarters if outcome.baseline else ()
    measured = _measured(outcome)
    canvas = _Canvas({*measured, *adjusting}, shown_sign(outcome))
    estimate, low, high = (
        canvas.steps(dict(zip(baseline, watts, strict=True)))
        for watts in (opinion.estimate_w, opinion.low_w, opinion.high_w)
    )
    data = [
        _area(low, high, _("Model’s range"), _MIRRORED_BAND),
        estimate | _line(_("Model"), _MODEL, "dot"),
        canvas.steps(baseline) | _line(_("Baseline"), _BASELINE, "dash"),
        canvas.steps(measured) | _line(_("Measured"), _MEASURED, "solid"),
    ]
    return {"data": data, "layout": _layout(canvas, adjusting, start=min(baseline))}


def _layout(canvas: _Canvas, adjusting: tuple[int, ...], *, start: int) -> dict[str, Any]:
    title = _("Injection (kW)") if canvas.sign < 0 else _("Consumption (kW)")
    return {
        "xaxis": canvas.axis(),
        "yaxis": {"title": {"text": title}},
        "hovermode": "closest",
        "hoverdistance": 60,
        "dragmode": False,
        **_zones(canvas, adjusting, start=start),
    }


def _measured(outcome: InstructionOutcome) -> dict[int, int]:
    first = outcome.quarter_hours[0].quarter - len(outcome.measured_before_w)
    before = {q: w for q, w in enumerate(outcome.measured_before_w, first) if w is not None}
    during = {row.quarter: row.measured_w for row in outcome.quarter_hours}
    return _adjustment_series(outcome, "measured_w") | before | during


def _reference(outcome: InstructionOutcome) -> dict[int, int]:
    """Return VR, where an adjustment sets it apart from the baseline."""
    adjustment_w = outcome.baseline.adjustment_w if outcome.baseline else 0
    if not adjustment_w:
        return {}
    during = {row.quarter: row.baseline_w - adjustment_w for row in outcome.quarter_hours}
    return _adjustment_series(outcome, "reference_w") | during


def _adjustment_series(outcome: InstructionOutcome, name: str) -> dict[int, int]:
    """Return the whole unit's series, which is known only if every part was adjusted."""
    baseline = outcome.baseline
    if baseline is None or not all(part.adjustment for part in baseline.parts):
        return {}
    columns = zip(*(getattr(part.adjustment, name) for part in baseline.parts), strict=True)
    return dict(zip(baseline.adjustment_quarters, map(sum, columns), strict=True))


def _line(name: str, colour: str, dash: str) -> Trace:
    return {"name": name, "line": {"color": colour, "dash": dash, "width": 2.25}}


def _band(canvas: _Canvas, outcome: InstructionOutcome, way: int) -> Trace:
    percents = outcome.parameters.lower_band_percent, outcome.parameters.upper_band_percent
    near, far = (
        canvas.steps(
            {
                row.quarter: row.baseline_w - way * row.instructed_w * percent / 100
                for row in outcome.quarter_hours
            }
        )
        for percent in percents
    )
    name = _("%(lower)s–%(upper)s %% of the request") % {"lower": percents[0], "upper": percents[1]}
    return _area(near, far, name, _BAND)


def _area(near: Trace, far: Trace, name: str, colour: str) -> Trace:
    return near | {
        "x": near["x"] + far["x"][::-1],
        "y": near["y"] + far["y"][::-1],
        "name": name,
        "fill": "toself",
        "fillcolor": colour,
        "line": {"width": 0},
    }


def _marks(canvas: _Canvas, rows: list[QuarterRow]) -> list[Trace]:
    size = 9 if len(rows) <= 24 else 5
    kinds = [
        (_("Counts"), "circle", _MEASURED, [row for row in rows if row.stored.valued_wh]),
        (_("Does not count"), "x", "#b02a37", [row for row in rows if not row.stored.valued_wh]),
    ]
    return [
        {
            "name": name,
            "mode": "markers",
            "marker": {"symbol": symbol, "color": colour, "size": size},
            "x": [canvas.places[row.stored.quarter] + 0.5 for row in some],
            "y": [canvas.kw(row.stored.measured_w) for row in some],
            "text": [_hover(row) for row in some],
            "hoverinfo": "text",
        }
        for name, symbol, colour, some in kinds
        if some
    ]


def _hover(row: QuarterRow) -> str:
    lines = {
        _("Baseline"): formats.kw(row.baseline_w),
        _("Measured"): formats.kw(row.measured_w),
        _("Share of the target"): formats.percent(row.percent, 1),
        _("Counts"): formats.kwh(row.stored.valued_wh),
    }
    told = "<br>".join(f"{name}: {value}" for name, value in lines.items())
    return f"<b>{formats.when(row.stored.quarter)}</b><br>{told}"


def _zones(canvas: _Canvas, adjusting: tuple[int, ...], *, start: int) -> dict[str, Any]:
    """Shade the adjustment quarter-hours, and mark where the instruction starts."""
    tall = {"yref": "paper", "y0": 0, "y1": 1, "layer": "below"}
    shade = {**tall, "type": "rect", "fillcolor": "rgba(91, 107, 118, 0.1)", "line": {"width": 0}}
    shapes = [
        shade
        | {"x0": canvas.places[period.start], "x1": canvas.places[period.end - 1] + 1}
        | {"name": _("Adjustment period"), "showlegend": not number}
        for number, period in enumerate(stretches(adjusting))
    ]
    x = canvas.places[start]
    shapes.append({**tall, "type": "line", "x0": x, "x1": x, "line": {"width": 1}})
    # Inside the plot, since on a phone the toolbar takes the margin above it.
    label = {"yref": "paper", "y": 1, "yanchor": "top", "xanchor": "right", "showarrow": False}
    text = _("Starts at %(time)s") % {"time": formats.clock(start)}
    return {"shapes": shapes, "annotations": [label | {"x": x, "text": text}]}
