"""Band, need and price from one period to the next."""

from collections.abc import Iterable

import pandas as pd
from django.utils.translation import gettext as _

from flex.web import formats
from tenders.reserves.analysis.rules import HYDRO
from tenders.reserves.analysis.studies import study
from tenders.reserves.analysis.studies.frames import Frames
from tenders.reserves.analysis.studies.study import Chart, Study, Trace, bars, line
from tenders.reserves.analysis.technologies import TECHNOLOGIES
from tenders.reserves.rules.quantities import megawatts


def awards_by_technology(frames: Frames) -> Study:
    grid = frames.grid("awards")
    if grid.empty:
        return Study(notes=[study.lacking("awards")])
    band = frames.band_by("awards", "technology")
    need, prices = frames.need("awards"), frames.prices("awards")
    traces, columns = _stacked(band, TECHNOLOGIES)
    traces.append(line(_("Need"), need, study.INK))
    traces.append(line(_("Clearing price"), prices, study.GREEN, "dot", yaxis="y2"))
    columns |= {
        _("Awarded (MW)"): (band.sum(axis=1), 1),
        _("Need (MW)"): (need, 1),
        _("Clearing price (€/MW)"): (prices, 2),
    }
    chart = Chart(_("Awards by technology"), study.over_periods(grid, traces, _("Price (€/MW)")))
    result = study.of_periods(chart, grid, columns)
    result.notes = study.notes_on(needs=need, prices=prices)
    return result


def hydro_against_need(frames: Frames) -> Study:
    offers = frames.offers
    if not offers["technology"].isin(HYDRO).any():
        return Study(notes=[_("No unit that is known to be hydro made an offer in this span.")])
    grid, need = frames.grid("offers"), frames.need("offers")
    band = frames.band_by("offers", "technology").filter(items=HYDRO)
    traces, columns = _stacked(band, HYDRO)
    traces.append(line(_("Need"), need, study.INK))
    total = band.sum(axis=1)
    columns |= {_("All hydro (MW)"): (total, 1), _("Need (MW)"): (need, 1)}
    chart = Chart(_("Hydro offers against the need"), study.over_periods(grid, traces))
    result = study.of_periods(chart, grid, columns)
    result.notes = study.notes_on(needs=need)
    if unknown := sorted(set(offers.loc[offers["technology"] == "unknown", "unit"])):
        note = _("These units are left out, because their technology is not given: %(units)s.")
        result.notes.append(note % {"units": ", ".join(unknown)})
    if need.notna().any():
        covered = (total.round(6) >= need.round(6)).sum() / need.notna().sum()
        share = formats.percent(100 * float(covered))
        result.figures = [(_("Periods in which hydro offers cover the need"), share)]
    return result


def _stacked(
    band: pd.DataFrame, technologies: Iterable[str]
) -> tuple[list[Trace], dict[str, tuple[pd.Series, int]]]:
    names = {one: str(TECHNOLOGIES[one]) for one in technologies if one in band}
    traces = [bars(name, band[one], one) for one, name in names.items()]
    return traces, {f"{name} (MW)": (band[one], 1) for one, name in names.items()}


def need_and_load(frames: Frames) -> Study:
    grid = frames.grid("needs")
    if grid.empty:
        return Study(notes=[study.lacking("needs")])
    up, down, rows = (
        frames.need("needs", ["up"]),
        frames.need("needs", ["down"]),
        frames.rows("load"),
    )
    load = frames.aligned("load", rows["start"], rows["load"], "needs") / 10
    traces = [
        bars(_("Need, up"), up, "reservoir"),
        bars(_("Need, down"), down, "run_of_river"),
        line(_("System load"), load, study.INK, yaxis="y2"),
    ]
    columns = {
        _("Up (MW)"): (up, 1),
        _("Down (MW)"): (down, 1),
        _("Need (MW)"): (up + down, 1),
        _("Load (MW)"): (load, 1),
    }
    chart = Chart(_("Need and load"), study.over_periods(grid, traces, _("Load (MW)")))
    result = study.of_periods(chart, grid, columns)
    result.notes = study.notes_on(load=load)
    return result


def area_sales_against_offers(frames: Frames) -> Study:
    area, grid = frames.selection.area, frames.grid("offers")
    if not area:
        return Study(notes=[_("No unit has a balance area. Import a file of units that gives it.")])
    if grid.empty:
        return Study(notes=[study.lacking("offers")])
    plants = [one for one in frames.source.plants.values() if one.area == area]
    offered = frames.band_by("offers", "unit").filter(items=[p.code for p in plants]).sum(axis=1)
    rows = frames.rows("sales")
    rows = rows[rows["area"] == area]
    sales = frames.aligned("sales", rows["start"], rows["sales"], "offers") / 10
    traces = [
        bars(_("Band offered"), offered, "reservoir"),
        line(_("Day-ahead sales"), sales, study.INK),
    ]
    columns = {_("Band offered (MW)"): (offered, 1), _("Day-ahead sales (MW)"): (sales, 1)}
    units = ", ".join(sorted(one.code for one in plants))
    result = study.of_periods(Chart(area, study.over_periods(grid, traces), units), grid, columns)
    result.notes = study.notes_on(sales=sales)
    sizes = {
        _("Capacity"): sum(one.max_tenths or 0 for one in plants),
        _("Regulation band"): sum(one.band_tenths or 0 for one in plants),
    }
    result.figures = [
        (name, f"{formats.number(megawatts(tenths))}{formats.SPACE}MW")
        for name, tenths in sizes.items()
        if tenths
    ]
    return result
