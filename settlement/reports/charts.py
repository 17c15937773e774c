"""A report's figures, month by month."""

from collections.abc import Mapping, Sequence
from datetime import date
from decimal import Decimal
from typing import Any, NamedTuple

from django.utils.formats import date_format
from django.utils.translation import gettext as _

from flex.numbers import euros, kilo
from settlement.reports.rules import Tally
from settlement.reports.spend import Spend
from tenders.failures.models import Failure

_PATTERNS = ("", "/", ".", "x", "-")
_MOST_TENDERS = 12
Series = Mapping[str, Sequence[Decimal | int | None]]


class Chart(NamedTuple):
    title: str
    figure: dict[str, Any]


def report_charts(months: Mapping[date, Tally]) -> list[Chart]:
    labels = [date_format(month, "M Y") for month in months]
    tallies = list(months.values())

    def chart(title: str, unit: str, series: Series, mode: str = "stack") -> Chart:
        return Chart(title, _bars(labels, series, unit=unit, mode=mode))

    hours = {
        _("Hours available"): [one.paid_hours for one in tallies],
        _("Hours lost"): [one.window_hours - one.paid_hours for one in tallies],
    }
    energy = {
        _("Energy instructed"): [kilo(one.target_wh) for one in tallies],
        _("Energy delivered"): [kilo(one.delivered_wh) for one in tallies],
    }
    minutes = {
        _("Time to answer"): [one.answer_minutes for one in tallies],
        _("Delay in starting"): [one.delay_minutes for one in tallies],
    }
    causes = {str(cause.label): [getattr(one, cause) for one in tallies] for cause in Failure.Cause}
    cost = {
        _("Availability"): [euros(one.availability_cents) for one in tallies],
        _("Utilisation"): [euros(one.utilisation_cents) for one in tallies],
    }
    charts = [
        chart(_("Availability"), "h", hours),
        chart(_("Delivered against instructed"), "kWh", energy, "group"),
        chart(_("Response time"), "min", minutes, "group"),
        chart(_("Cost"), "€", cost),
    ]
    if failed := {name: counts for name, counts in causes.items() if any(counts)}:
        charts.append(chart(_("Service failures"), "", failed))
    return charts


def spend_figure(rows: Sequence[Spend]) -> dict[str, Any] | None:
    """Draw the latest tenders, each with all its zones together."""
    tenders: dict[Any, list[Spend]] = {}
    for row in rows:
        if row.lot:
            tenders.setdefault(row.lot.tender, []).append(row)
    shown = list(tenders.items())[:_MOST_TENDERS]
    if not shown:
        return None
    series = {
        _("Estimate"): [euros(sum(r.estimate_cents or 0 for r in lots)) for __, lots in shown],
        _("Spent so far"): [euros(sum(r.tally.cents for r in lots)) for __, lots in shown],
    }
    return _bars([tender.title for tender, __ in shown], series, unit="€", mode="group")


def _bars(labels: Sequence[str], series: Series, *, unit: str, mode: str) -> dict[str, Any]:
    # Plotly reads some HTML in its texts, and would merge equal labels.
    ticks = [label.replace("&", "&amp;").replace("<", "&lt;") for label in labels]
    places = list(map(str, range(len(labels))))
    data = [
        {
            "type": "bar",
            "name": name,
            "x": places,
            "y": [None if value is None else float(value) for value in values],
            "hovertemplate": f"%{{y:,.2f}} {unit}" if unit else "%{y}",
            "marker": {"pattern": {"shape": pattern}},
        }
        for (name, values), pattern in zip(series.items(), _PATTERNS, strict=False)
    ]
    across: dict[str, Any] = {
        "type": "category",
        "labelalias": dict(zip(places, ticks, strict=True)),
    }
    across["range"] = [-0.5, len(labels) - 0.5]
    up: dict[str, Any] = {"title": {"text": unit}, "rangemode": "tozero"}
    if not unit:
        up["dtick"] = 1 + int(sum(max(one or 0 for one in row) for row in series.values())) // 6
    layout = {"barmode": mode, "bargap": 0.3 if len(labels) > 2 else 0.7, "dragmode": False}
    layout |= {"showlegend": True, "legend": {"traceorder": "normal"}, "xaxis": across, "yaxis": up}
    return {"data": data, "layout": layout}
