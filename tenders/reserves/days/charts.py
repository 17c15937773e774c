from collections.abc import Sequence
from typing import Any

from django.utils.translation import gettext as _

from flex.web import formats


def curve_figure(
    blocks: Sequence[tuple[int, int]],
    *,
    name: str,
    price_cents: int | None,
    bought_tenths: int,
    price_title: str,
) -> dict[str, Any]:
    """Draw (tenths, cents) blocks in merit order, with the price and the amount bought."""
    sizes, prices, total = [], [], 0
    for tenths, cents in blocks:
        sizes += [total / 10, (total + tenths) / 10]
        prices += [cents / 100] * 2
        total += tenths
    hover = "%{x:,.1f} MW: %{y:,.2f}"
    data: list[dict[str, Any]] = [
        {"name": name, "x": sizes, "y": prices, "mode": "lines", "hovertemplate": hover}
    ]
    if price_cents is not None:
        result = {
            "name": _("Marginal price, and amount bought"),
            "x": [0, bought_tenths / 10],
            "y": [price_cents / 100] * 2,
            "mode": "lines+markers",
            "line": {"dash": "dash"},
            "marker": {"size": [0, 11], "opacity": 1},
        }
        data.append({**result, "hovertemplate": hover})
    layout = {
        "xaxis": {"title": {"text": _("Cumulative power (MW)")}, "rangemode": "tozero"},
        "yaxis": {"title": {"text": price_title}, "rangemode": "tozero"},
        "hovermode": "closest",
        "showlegend": True,
    }
    return {"data": data, "layout": layout}


def day_figure(periods: Sequence[Any]) -> dict[str, Any]:
    """Draw each cleared period's band as a bar, and its price as a line."""
    numbers = [one.number for one in periods]
    common = {"x": numbers, "hovertext": [formats.clock(one.start) for one in periods]}
    band = [(one.up_tenths + one.down_tenths) / 10 for one in periods]
    prices = [None if one.price_cents is None else one.price_cents / 100 for one in periods]
    bars = {"name": _("Band bought (MW)"), "type": "bar", "marker": {"color": "#a9cdd3"}}
    line = {"name": _("Price (€/MW)"), "mode": "lines+markers", "line": {"shape": "hvh"}}
    right = {"overlaying": "y", "side": "right", "showgrid": False, "rangemode": "tozero"}
    return {
        "data": [{**common, **bars, "y": band}, {**common, **line, "y": prices, "yaxis": "y2"}],
        "layout": {
            "xaxis": {"title": {"text": _("Period")}, "dtick": max(len(periods) // 12, 1)},
            "yaxis": {"title": {"text": bars["name"]}},
            "yaxis2": {"title": {"text": line["name"]}, "tickmode": "auto", **right},
        },
    }
