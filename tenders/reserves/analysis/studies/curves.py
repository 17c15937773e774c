"""Step curves: each unit's, and the whole market's."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from datetime import date
from decimal import Decimal
from functools import cache
from html import escape
from itertools import accumulate
from typing import Any, NamedTuple

import pandas as pd
from django.utils.translation import gettext as _

from flex.numbers import euros
from flex.web import formats
from tenders.reserves.analysis.rules import marginal_cost, spread_over_blocks, step_curve
from tenders.reserves.analysis.studies import study
from tenders.reserves.analysis.studies.frames import Frames
from tenders.reserves.analysis.studies.study import Chart, Study, Trace, axis, exact
from tenders.reserves.rules.quantities import band_cents, megawatts

_DASHES = ("solid", "longdash", "dashdot", "longdashdot", "dash", "dot")
"""More curves than these share one entry in the legend."""
_HOVER = "%{x:,.1f} MW: %{y:,.2f}"


class Curve(NamedTuple):
    day: date
    period: int
    steps: list[tuple[int, int]]
    price: Decimal | None
    cost: Decimal | None

    @property
    def label(self) -> str:
        return _label(self.day, self.period)


def _label(day: date, period: int) -> str:
    return _("%(day)s, period %(period)s") % {"day": formats.day(day), "period": period}


def unit_curves(frames: Frames) -> Study:
    if frames.offers.empty:
        return Study(notes=[study.lacking("offers")])
    prices = frames.prices("offers")
    curves = {unit: list(_curves_of(unit, frames, prices)) for unit in frames.selection.units}
    headings = [_("Unit"), _("Market day"), _("Period"), _("Cumulative band (MW)")]
    headings += [_("Price (€/MW)"), _("Clearing price (€/MW)"), _("Marginal cost (€/MWh)")]
    rows = [
        (unit, one.day, one.period, megawatts(total), euros(cents), one.price, one.cost)
        for unit, own in curves.items()
        for one in own
        for total, cents in one.steps
    ]
    charts = [_panel(frames, unit, own) for unit, own in curves.items()]
    return Study(charts, headings, rows, study.notes_on(prices=prices))


def _curves_of(unit: str, frames: Frames, prices: pd.Series) -> Iterator[Curve]:
    own, blocks = frames.offers[frames.offers["unit"] == unit], defaultdict(list)
    for start, band, price in zip(own["start"], own["band"], own["price"], strict=True):
        blocks[start].append((band, price))
    starts = list(blocks) if frames.selection.overlay else list(blocks)[-1:]
    cost_on = cache(lambda day: marginal_cost(frames.plant(unit), frames.source.quotes, day))
    periods = frames.grid("offers").assign(price=prices).loc[starts, ["day", "period", "price"]]
    for start, day, period, price in periods.itertuples():
        cost = exact(known.total, 2) if (known := cost_on(day)) else None
        yield Curve(day, period, step_curve(blocks[start]), exact(price, 2), cost)


def _panel(frames: Frames, unit: str, curves: list[Curve]) -> Chart:
    title = " · ".join(filter(None, [unit, frames.plant(unit).name]))
    if not curves:
        return Chart(title, None, _("This unit made no offer in this span."))
    if len(curves) <= len(_DASHES):
        data = [
            _steps(one.label, [one.steps], dash) for one, dash in zip(curves, _DASHES, strict=False)
        ]
    else:
        label = f"{curves[0].label} –<br>{curves[-1].label}"
        data = [{**_steps(label, [one.steps for one in curves]), "opacity": 0.8}]
    width = max(one.steps[-1][0] for one in curves) / 10
    data += _levels(_("Clearing price"), [c.price for c in curves], width, study.GREEN, "dash")
    data += _levels(_("Marginal cost"), [c.cost for c in curves], width, study.RED, "dot")
    note = _("The marginal cost is not drawn where the unit’s fuel data or the quotes are missing.")
    is_costed = all(one.cost is not None for one in curves)
    return Chart(title, _figure(data, _("Price (€/MW), cost (€/MWh)")), "" if is_costed else note)


def _steps(name: str, curves: Sequence[Sequence[tuple[int, int]]], dash: str = "solid") -> Trace:
    sizes: list[float | None] = []
    prices: list[float | None] = []
    for steps in dict.fromkeys(map(tuple, curves)):
        sizes += [0, *(total / 10 for total, _cents in steps), None]
        prices += [steps[0][1] / 100, *(cents / 100 for _total, cents in steps), None]
    line = {"color": study.BLUE, "shape": "vh", "dash": dash}
    return {"name": name, "x": sizes[:-1], "y": prices[:-1], "line": line, "mode": "lines"}


def _levels(
    name: str, values: Sequence[Decimal | None], width: float, colour: str, dash: str
) -> list[Trace]:
    levels = sorted({float(value) for value in values if value is not None})
    trace = {
        "name": name,
        "x": [0, width, None] * len(levels),
        "y": [point for level in levels for point in (level, level, None)],
        "mode": "lines",
        "opacity": 1 if len(levels) <= 24 else 0.35,
        "line": {"color": colour, "dash": dash, "width": 2 if len(levels) == 1 else 1},
    }
    return [trace] if levels else []


def _figure(data: list[Trace], price_title: str) -> dict[str, Any]:
    layout = {
        "xaxis": axis(_("Cumulative band (MW)")),
        "yaxis": {**axis(price_title), "autorangeoptions": {"include": 0}},
        "hovermode": "closest",
        "showlegend": True,
    }
    return {"data": [{"hovertemplate": _HOVER, **one} for one in data], "layout": layout}


def market_curve(frames: Frames) -> Study:
    """Draw the span's last period that has offers."""
    if frames.offers.empty:
        return Study(notes=[study.lacking("offers")])
    start = frames.offers["start"].max()
    blocks = frames.offers[frames.offers["start"] == start]
    price = exact(frames.prices("offers")[start], 2)
    won, notes = _awarded(frames, start, blocks)
    totals = list(accumulate(blocks["band"]))
    rows = [
        (unit, megawatts(band), megawatts(total), euros(cents), *_earned(tenths, price))
        for unit, band, total, cents, tenths in zip(
            blocks["unit"], blocks["band"], totals, blocks["price"], won, strict=True
        )
    ]
    data = _blocks(rows, price)
    data.append(_steps(_("Offer curve"), [list(zip(totals, blocks["price"], strict=True))]))
    data += _levels(_("Clearing price"), [price], totals[-1] / 10, study.GREEN, "dash")
    headings = [_("Unit"), _("Band (MW)"), _("Cumulative band (MW)"), _("Price (€/MW)")]
    headings += [_("Awarded (MW)"), _("Payment (€)")]
    period = frames.grid("offers").loc[start]
    figure = _figure(data, _("Price (€/MW)"))
    figure["layout"]["barmode"] = "overlay"
    chart = Chart(_label(period["day"], period["period"]), figure)
    if price is None:
        return Study([chart], headings, rows, [study.lacking("prices"), *notes])
    return Study(
        [chart], headings, rows, notes, [(_("Clearing price"), formats.price(price, "MW"))]
    )


def _awarded(frames: Frames, start: int, blocks: pd.DataFrame) -> tuple[Sequence[Any], list[str]]:
    awards = frames.awards[frames.awards["start"] == start].groupby("unit")["band"].sum()
    lengths = {frames.grid(kind)["quarters"].get(start) for kind in ("offers", "awards")}
    if len(lengths) > 1:
        note = _("This period’s awards are not known. Blocks above the clearing price are faded.")
        return [None] * len(blocks), [note]
    offered = list(zip(blocks["unit"], blocks["band"], strict=True))
    won, unexplained = spread_over_blocks(offered, awards.to_dict())
    note = _("%(unit)s was awarded %(band)s MW more than it is known to have offered.")
    return won, [
        note % {"unit": unit, "band": formats.number(megawatts(tenths))}
        for unit, tenths in unexplained.items()
    ]


def _earned(tenths: int | None, price: Decimal | None) -> tuple[Decimal | None, Decimal | None]:
    if tenths is None or price is None:
        return None if tenths is None else megawatts(tenths), None
    return megawatts(tenths), euros(band_cents(tenths=tenths, price_cents=int(100 * price)))


def _blocks(rows: Sequence[tuple[Any, ...]], price: Decimal | None) -> list[Trace]:
    """Draw each block as high as its price, and behind it its payment, up to the clearing price."""
    won, lost, paid = [], [], []
    for unit, band, total, asked, awarded, payment in rows:
        left, text = total - band, f"{escape(unit)}: {formats.price(asked, 'MW')}"
        taken = awarded if awarded is not None else band * (price is None or asked <= price)
        won.append((left, taken, asked, text))
        lost.append((left + taken, band - taken, asked, text))
        if payment and price is not None:
            paid.append((left, taken, price, f"{escape(unit)}: {formats.price(payment)}"))
    is_known = rows[0][4] is not None
    groups: list[tuple[str, list[Any], Trace]] = [
        (_("Payment"), paid, {"color": "#7cc08e", "pattern": {"shape": "/", "solidity": 0.3}}),
        (_("Awarded") if is_known else _("Offered"), won, {"color": "#5b93dd"}),
        (_("Not awarded"), lost, {"color": "#e3e8eb"}),
    ]
    return [
        {
            "name": name,
            "type": "bar",
            "x": [float(left + width / 2) for left, width, _height, _text in drawn],
            "width": [float(one[1]) for one in drawn],
            "y": [float(one[2]) for one in drawn],
            "hovertext": [one[3] for one in drawn],
            "hovertemplate": "%{hovertext}",
            "marker": {**marker, "line": {"color": "#fff", "width": 1}},
        }
        for name, parts, marker in groups
        if (drawn := [one for one in parts if one[1]])
    ]
