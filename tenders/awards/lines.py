"""The merit order as staff read it: as the rules give it now or, once published, as it was."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import accumulate
from typing import Any

from django.utils.html import escape
from django.utils.translation import gettext as _

from tenders.auctions.models import Lot
from tenders.awards.loading import Proposal
from tenders.awards.models import OUTCOMES, PassOver, RankedBid
from tenders.awards.rules import Outcome, cents
from tenders.bids.models import Bid

_TEAL, _GREY, _ORANGE, _INK = "#4fa8b5", "#d3dade", "#9a3a06", "#1c2b33"


@dataclass(frozen=True)
class Line:
    position: int
    bid: Bid
    total_cents: int
    outcome: str
    awarded_w: int
    free_w: int
    overshoot_w: int = 0
    reason: str = ""
    """Why staff passed it over, if they did."""

    @property
    def outcome_name(self) -> str:
        return str(OUTCOMES[self.outcome])


def proposed_lines(lot: Lot, proposal: Proposal) -> list[Line]:
    reasons = _reasons(lot)
    return [
        Line(
            position=place.position,
            bid=proposal.bids[place.offer.code],
            total_cents=cents(place.total_bid),
            outcome=place.outcome,
            awarded_w=place.awarded_w,
            free_w=place.free_w,
            overshoot_w=place.overshoot_w,
            reason=reasons.get(place.offer.code, ""),
        )
        for place in proposal.order.places
    ]


def published_lines(lot: Lot) -> list[Line]:
    reasons = _reasons(lot)
    stored = RankedBid.objects.filter(ranking__lot=lot).select_related("bid__provider")
    return [
        Line(
            position=one.position,
            bid=one.bid,
            total_cents=one.total_cents,
            outcome=one.outcome,
            awarded_w=one.awarded_w,
            free_w=one.bid.power_w,
            reason=reasons.get(one.bid.code, "") if one.outcome == Outcome.PASSED_OVER else "",
        )
        for one in stored.order_by("position")
    ]


def _reasons(lot: Lot) -> dict[str, str]:
    return dict(PassOver.objects.filter(bid__lot=lot).values_list("bid__code", "reason"))


def supply_curve(lot: Lot, lines: Sequence[Line]) -> dict[str, Any] | None:
    """Draw the bids that can be taken as steps: as wide as their power, as high as their total."""
    steps = [
        (line, power_w, awarded)
        for line in lines
        if line.outcome in (Outcome.AWARDED, Outcome.NOT_NEEDED, Outcome.REJECTED)
        for power_w, awarded in ((line.awarded_w, True), (line.free_w - line.awarded_w, False))
        if power_w
    ]
    if not steps:
        return None
    starts = accumulate((power_w for _line, power_w, _awarded in steps), initial=0)
    placed = list(zip(starts, steps, strict=False))
    data = []
    for name, colour, kind in (
        (_("Power awarded"), _TEAL, True),
        (_("Power not needed"), _GREY, False),
    ):
        mine = [(start, line, w) for start, (line, w, awarded) in placed if awarded is kind]
        data.append(_bars(name, colour, mine))
    marks = [_mark(_("Power required"), lot.required_w, _ORANGE, "dash")]
    if lot.minimum_w:
        marks.append(_mark(_("Zone’s minimum"), lot.minimum_w, _INK, "dot"))
    layout = {
        "barmode": "overlay",
        "hovermode": "closest",
        "showlegend": True,
        "shapes": marks,
        "xaxis": {"title": {"text": _("Cumulative power (kW)")}, "rangemode": "tozero"},
        "yaxis": {"title": {"text": _("Total bid (€/MW a year)")}},
    }
    return {"data": data, "layout": layout}


def _bars(name: str, colour: str, steps: Sequence[tuple[int, Line, int]]) -> dict[str, Any]:
    return {
        "type": "bar",
        "name": name,
        "offset": 0,
        "x": [start / 1000 for start, _line, _w in steps],
        "width": [power_w / 1000 for _start, _line, power_w in steps],
        "y": [line.total_cents / 100 for _start, line, _w in steps],
        # Plotly reads a few tags in its labels.
        "customdata": [escape(f"{s[1].bid.code} · {s[1].bid.provider.name}") for s in steps],
        "hovertemplate": "%{customdata}<br>%{width:,.3~f} kW · %{y:,.2f} €/MW<extra></extra>",
        "marker": {"color": colour, "line": {"color": "#fff", "width": int(len(steps) < 100)}},
    }


def _mark(name: str, power_w: int, colour: str, dash: str) -> dict[str, Any]:
    across = {"x0": power_w / 1000, "x1": power_w / 1000, "yref": "paper", "y0": 0, "y1": 1}
    line = {"color": colour, "dash": dash, "width": 2}
    return {"type": "line", "name": name, "showlegend": True, "line": line, **across}
