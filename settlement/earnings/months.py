"""Calendar months, each named by its first day."""

from datetime import date
from typing import Any

from django.utils.formats import date_format
from django.utils.translation import gettext as _

from flex.calendar.rules import ALL_DAYS, ONE_DAY, Days
from flex.web import formats
from settlement.earnings.queries import Sums


class MonthConverter:
    regex = "[0-9]{4}-[0-9]{2}"

    def to_python(self, value: str) -> date:
        month = date.fromisoformat(f"{value}-01")
        if month not in ALL_DAYS:
            raise ValueError(value)
        return month

    def to_url(self, value: date | str) -> str:
        return str(value)[:7]


def months_of(days: Days) -> list[date]:
    months = [days.first.replace(day=1)]
    while (following := month_after(months[-1])) <= days.last:
        months.append(following)
    return months


def month_after(month: date) -> date:
    return Days.month_of(month).last + ONE_DAY


def month_before(month: date) -> date:
    return (month - ONE_DAY).replace(day=1)


def month_name(month: date) -> str:
    return date_format(month, "YEAR_MONTH_FORMAT")


def earnings_figure(months: dict[date, Sums]) -> dict[str, Any]:
    def bars(name: str, cents: list[int], **marker: object) -> dict[str, Any]:
        return {
            "type": "bar",
            "name": name,
            "x": names,
            "y": [amount / 100 for amount in cents],
            "hovertext": [f"{name}: {formats.euros(amount)}" for amount in cents],
            "hoverinfo": "text",
            "width": min(0.7, 0.15 * len(months)),
            "marker": marker,
        }

    sums, names = months.values(), [month_name(month) for month in months]
    ticks = [
        date_format(month, "M") + (f"<br>{month.year}" if month.month == 1 or not place else "")
        for place, month in enumerate(months)
    ]
    data = [
        bars(_("Availability"), [one.availability_cents for one in sums]),
        bars(_("Utilisation"), [one.utilisation_cents for one in sums], pattern={"shape": "/"}),
    ]
    axes = {
        "xaxis": {
            "type": "category",
            "tickvals": names,
            "ticktext": ticks,
            "tickangle": 0,
            "tickfont": {"size": 11},
        },
        "yaxis": {"title": {"text": "€"}, "rangemode": "tozero"},
    }
    return {"data": data, "layout": {"barmode": "stack", "dragmode": False, **axes}}
