"""Units side by side: their offers, their correlations, their data and their costs."""

from datetime import date
from decimal import Decimal
from html import escape
from itertools import cycle

import pandas as pd
from django.utils.translation import gettext as _

from tenders.reserves.analysis.rules import Quotes, marginal_cost
from tenders.reserves.analysis.studies import study
from tenders.reserves.analysis.studies.frames import Frames
from tenders.reserves.analysis.studies.study import Chart, Study, Trace, exact
from tenders.reserves.analysis.technologies import TECHNOLOGIES
from tenders.reserves.rules.quantities import megawatts

NUMBERED_IN_A_MAP = 12


def compared(frames: Frames) -> Study:
    units, grid = list(frames.selection.units), frames.grid("offers")
    offers = frames.offers[frames.offers["unit"].isin(units)]
    if offers.empty:
        return Study(notes=[study.lacking("offers")])
    band = frames.band_by("offers", "unit").reindex(columns=units, fill_value=0)
    most = frames.selection.extreme_cents
    rows = [_summary(unit, offers[offers["unit"] == unit], band[unit], most) for unit in units]
    prices = [
        study.bars(_("All blocks"), [row[4] for row in rows], "reservoir"),
        study.bars(_("Without extremes"), [row[5] for row in rows], "gas"),
    ]
    means = study.by_label(units, prices, x=_("Unit"), y=_("Price (€/MW)"))
    means["layout"]["barmode"] = "group"
    charts = [
        Chart(_("Band offered"), study.over_periods(grid, _lines(band))),
        Chart(_("Mean offer price"), means),
    ]
    headings = [_("Unit"), _("Blocks"), _("Extremes"), _("Mean band offered (MW)")]
    headings += [_("Mean price (€/MW)"), _("Mean price without extremes (€/MW)")]
    together = _summary(_("Together"), offers, band.sum(axis=1), most)
    return Study(charts, headings, [*rows, together])


def _summary(name: str, offers: pd.DataFrame, band: pd.Series, most: int) -> tuple[object, ...]:
    prices = offers["price"].astype(float)
    usual = prices[prices <= most]
    means = exact(band.mean(), 1), exact(prices.mean() / 100, 2), exact(usual.mean() / 100, 2)
    return name, len(prices), len(prices) - len(usual), *means


def _lines(columns: pd.DataFrame) -> list[Trace]:
    styles = zip(columns, study.COLOURS, cycle(study.DASHES), strict=False)
    return [study.line(unit, columns[unit], colour, dash) for unit, colour, dash in styles]


def offer_correlations(frames: Frames) -> Study:
    return _correlations(frames, "offers", _("Correlation of offered band"))


def award_correlations(frames: Frames) -> Study:
    return _correlations(frames, "awards", _("Correlation of awarded band"))


def _correlations(frames: Frames, kind: str, title: str) -> Study:
    band = frames.band_by(kind, "unit")
    if band.empty:
        return Study(notes=[study.lacking(kind)])
    varying = band.loc[:, band.nunique() > 1]
    pearson = varying.corr().reindex(index=band.columns, columns=band.columns)
    cells = [[exact(value, 2) for value in row] for row in pearson.to_numpy()]
    names = [escape(unit) for unit in band]
    heat = {
        "type": "heatmap",
        "x": names,
        "y": names,
        "z": [study.plotted(row) for row in cells],
        "zmin": -1,
        "zmax": 1,
        "colorscale": [[0, "#c2571a"], [0.5, "#f3f3f3"], [1, study.BLUE]],
        "colorbar": {"thickness": 12},
        "xgap": 1,
        "ygap": 1,
        "hoverongaps": False,
        "hovertemplate": "%{y} × %{x}: %{z:.2f}<extra></extra>",
        "texttemplate": "%{z:.2f}" if len(names) <= NUMBERED_IN_A_MAP else "",
    }
    plain = {"type": "category", "showgrid": False}
    layout = {"xaxis": plain, "yaxis": {**plain, "autorange": "reversed"}, "hovermode": "closest"}
    note = _("Pearson’s, over every period. It is blank for a unit whose band never changes.")
    chart = Chart(title, {"data": [heat], "layout": layout}, note)
    rows = [(unit, *row) for unit, row in zip(band, cells, strict=True)]
    return Study([chart], [_("Unit"), *band], rows)


def costs(frames: Frames) -> Study:
    days, quotes = list(frames.selection.days), frames.source.quotes
    totals = {
        unit: [
            float(cost.total) if (cost := marginal_cost(frames.plant(unit), quotes, day)) else None
            for day in days
        ]
        for unit in frames.selection.units
    }
    labels, lines = [f"{day:%d/%m}" for day in days], _lines(pd.DataFrame(totals, dtype=float))
    figure = study.by_label(labels, lines, x=_("Market day"), y=_("Marginal cost (€/MWh)"))
    headings = [_("Market day"), _("Gas ($/MMBtu)"), _("Coal ($/t)"), _("Dollars for a euro")]
    headings += ["EUA (€/t)", "EUA − CER (€/t)", *(f"{unit} (€/MWh)" for unit in totals)]
    rows = [
        (day, *_quoted(quotes, day), *(exact(own[index], 2) for own in totals.values()))
        for index, day in enumerate(days)
    ]
    result = Study([Chart(_("Marginal cost"), figure)] if figure["data"] else [], headings, rows)
    if missing := [unit for unit, own in totals.items() if None in own]:
        note = _(
            "There is no marginal cost on some days for %(units)s. It needs a hydro, gas or coal "
            "unit; and for gas and coal, its fuel data and a quote of that day or an earlier one."
        )
        result.notes.append(note % {"units": ", ".join(missing)})
    return result


def _quoted(quotes: Quotes, day: date) -> list[Decimal | None]:
    gas, coal, dollars, eua, cer = (
        quotes.on(n, day) for n in ("gas", "coal", "dollars", "eua", "cer")
    )
    spread = None if eua is None or cer is None else eua - cer
    return [exact(gas, 3), exact(coal, 2), exact(dollars, 4), exact(eua, 2), exact(spread, 2)]


def catalogue(frames: Frames) -> Study:
    codes = sorted({*frames.source.plants, *frames.offers["unit"], *frames.awards["unit"]})
    headings = [_("Unit"), _("Name"), _("Technology"), _("Balance area"), _("Capacity (MW)")]
    headings += [_("Regulation band (MW)"), _("Efficiency (%)")]
    headings += [_("Heating value (kcal/kg or Nm³)"), _("CO₂ (kg/kg or Nm³)")]
    rows = [
        (
            one.code,
            one.name,
            str(TECHNOLOGIES[one.technology]),
            one.area,
            *(None if n is None else megawatts(n) for n in (one.max_tenths, one.band_tenths)),
            exact(one.efficiency and 100 * one.efficiency, 1),
            exact(one.heating_value, 0),
            exact(one.emission, 3),
        )
        for one in map(frames.plant, codes)
    ]
    return Study([], headings, rows)
