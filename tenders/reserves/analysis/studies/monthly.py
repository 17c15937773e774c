"""Each month of the chosen year."""

from dataclasses import replace
from datetime import date

import pandas as pd
from django.utils.translation import gettext as _

from flex.calendar.rules import Days
from tenders.reserves.analysis.studies import study
from tenders.reserves.analysis.studies.frames import Frames
from tenders.reserves.analysis.studies.study import Chart, Study, bars, exact, line
from tenders.reserves.analysis.technologies import TECHNOLOGIES
from tenders.reserves.rules.periods import market_days


def statistics(frames: Frames) -> Study:
    year = frames.selection.days.first.year
    months = sorted(month for month in frames.source.months() if month.year == year)
    table = pd.DataFrame([_of_month(frames, month) for month in months], dtype=float)
    wind = frames.source.wind_index()
    table["index"] = pd.Series([wind.get(month) for month in months], dtype=float)
    used = {one: str(name) for one, name in TECHNOLOGIES.items() if one in table}
    awarded = table["band"].notna()
    table.loc[awarded, list(used)] = table.loc[awarded, list(used)].fillna(0)
    columns = {
        _("Mean band (MW)"): ("band", 1),
        _("Deviation of band (MW)"): ("band_deviation", 1),
        _("Mean price (€/MW)"): ("price", 2),
        _("Deviation of price (€/MW)"): ("price_deviation", 2),
        **{f"{name} (%)": (one, 1) for one, name in used.items()},
        _("Wind index"): ("index", 2),
    }
    labels = [f"{month:%Y-%m}" for month in months]
    cells = [[exact(one, places) for one in table[key]] for key, places in columns.values()]
    return Study(
        _charts(year, table.set_axis(labels), used) if awarded.any() else [],
        [_("Month"), *columns],
        list(zip(labels, *cells, strict=True)),
        study.notes_on(awards=table["band"], prices=table["price"], wind=table["index"]),
    )


def _of_month(year: Frames, month: date) -> dict[str, float]:
    frames = Frames(replace(year.selection, span=market_days(Days.month_of(month))))
    band = frames.band_by("awards", "technology")
    totals, prices = band.sum(axis=1), frames.prices("prices")
    held = band.mul(frames.grid("awards")["quarters"], axis=0).sum().astype(float)
    return {
        "band": totals.mean(),
        "band_deviation": totals.std(),
        "price": prices.mean(),
        "price_deviation": prices.std(),
        **(100 * held / held.sum()).to_dict(),
    }


def _charts(year: int, known: pd.DataFrame, used: dict[str, str]) -> list[Chart]:
    labels = [f"{year}-{month:02}" for month in range(1, 13)]
    table = known.reindex(labels)
    shares = [bars(name, table[one], one) for one, name in used.items()]
    shares.append(line(_("Mean price"), table["price"], study.GREEN, "dot", yaxis="y2"))
    band = bars(_("Mean band, with its deviation"), table["band"], "reservoir")
    band["error_y"] = {"array": study.plotted(table["band_deviation"]), "color": study.INK}
    windy = [band, line(_("Wind index"), table["index"], study.INK, yaxis="y2")]
    month = _("Month")
    return [
        Chart(
            _("Shares of the awarded band, and price"),
            study.by_label(labels, shares, x=month, y=_("Share (%)"), y2=_("Price (€/MW)")),
        ),
        Chart(
            _("Awarded band and the wind index"),
            study.by_label(labels, windy, x=month, y=_("Band (MW)"), y2=_("Wind index")),
        ),
    ]
