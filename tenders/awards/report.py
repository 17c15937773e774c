"""A merit order as `rank_bids` prints it."""

from typing import TYPE_CHECKING, Any

from flex.numbers import kilo
from tenders.awards.rules import MeritOrder, Place, cents

if TYPE_CHECKING:
    from rich.table import Table


def ranking_document(order: MeritOrder) -> dict[str, Any]:
    return {
        "ranking": [
            {"id": one.offer.code, "total_bid": _total(one), "awarded_kw": _kw(one.awarded_w)}
            for one in order.places
        ],
        "awarded_kw": _kw(order.awarded_w),
        "minimum_reached": order.minimum_reached,
    }


def ranking_table(order: MeritOrder) -> "Table":
    from rich.table import Column, Table
    from rich.text import Text

    need = order.need
    reached = "reached" if order.minimum_reached else "not reached"
    figures = ("Offered (kW)", "Total bid (€/MW a year)", "Awarded (kW)")
    table = Table(
        Column("Place", justify="right"),
        Column("Bid", overflow="fold"),
        "Assets",
        *(Column(heading, justify="right") for heading in figures),
        "Result",
        caption=f"{_kw(order.awarded_w)} kW awarded of {_kw(need.required_w)} kW. "
        f"The minimum of {_kw(need.minimum_w)} kW is {reached}.",
    )
    for one in order.places:
        table.add_row(
            str(one.position),
            Text(one.offer.code),
            "planned" if one.offer.planned else "existing",
            _kw(one.offer.power_w),
            _total(one),
            _kw(one.awarded_w),
            _result(one),
        )
    return table


def _result(place: Place) -> str:
    result = place.outcome.replace("_", " ")
    return f"{result}, {_kw(place.overshoot_w)} kW above the need" if place.overshoot_w else result


def _total(place: Place) -> str:
    # Spelt from the integer, since a total may have more digits than a Decimal context keeps.
    whole, part = divmod(cents(place.total_bid), 100)
    return f"{whole}.{part:02d}"


def _kw(power_w: int) -> str:
    return f"{kilo(power_w):f}"
