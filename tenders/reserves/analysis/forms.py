"""Choosing a month, one continuous span of it, and units."""

from collections import Counter
from collections.abc import Collection
from datetime import date, datetime
from typing import Any

from django import forms
from django.http import QueryDict
from django.utils import dateformat
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from flex.access.roles import Viewer
from flex.calendar.rules import Days, Period
from tenders.fields.numbers import WholeField
from tenders.reserves.analysis.queries import ClearedHere, Source
from tenders.reserves.analysis.selection import EXTREME_CENTS, Selection
from tenders.reserves.rules.periods import periods_of

SPAN = ("first_day", "first_period", "last_day", "last_period")
UNITS = ("count", "units")


class UnitsField(forms.MultipleChoiceField):
    default_error_messages = {"invalid_choice": _("%(value)s has no offers in this month.")}

    def to_python(self, value: Any) -> list[str]:
        return list(dict.fromkeys(super().to_python(value) or []))


class SelectionForm(forms.Form):
    month = forms.ChoiceField(
        label=_("Month"), error_messages={"invalid_choice": _("There is no data for this month.")}
    )
    first_day = forms.IntegerField(label=_("First day"), required=False)
    first_period = forms.IntegerField(label=_("From period"), required=False)
    last_day = forms.IntegerField(label=_("Last day"), required=False)
    last_period = forms.IntegerField(label=_("To period"), required=False)
    count = forms.TypedChoiceField(
        label=_("Units to show"), choices=[(n, n) for n in (3, 6, 9)], coerce=int
    )
    area = forms.ChoiceField(label=_("Balance area"), required=False)
    extreme = WholeField(places=2, label=_("Extremes are above (€/MW)"), required=False)
    overlay = forms.BooleanField(label=_("Overlay every period of the span"), required=False)
    units = UnitsField(label=_("Units"), required=False)

    def __init__(
        self, query: QueryDict, *, asks: Collection[str], user: Viewer, now: datetime
    ) -> None:
        """`asks` names the fields besides the month. A blank span is the whole month."""
        self.months = {
            f"{month:%Y-%m}{suffix}": (source, month, label)
            for source, suffix, label in (
                (Source(user, now), "", gettext("imported")),
                (ClearedHere(user, now), "-here", gettext("cleared here")),
            )
            for month in source.months()
        }
        data = query.copy()
        data.setdefault("month", next(iter(self.months), ""))
        data.setdefault("count", "3")
        data.setdefault("extreme", str(EXTREME_CENTS // 100))
        super().__init__(data)
        self.fields = {name: one for name, one in self.fields.items() if name in ("month", *asks)}
        self._largest: list[str] = []
        self._set_choices()

    def _set_choices(self) -> None:
        fields: dict[str, Any] = self.fields
        fields["month"].choices = [
            (key, f"{dateformat.format(month, 'm/Y')} · {label}")
            for key, (_source, month, label) in self.months.items()
        ]
        if self.data["month"] not in self.months:
            self.fields = {
                name: one for name, one in fields.items() if name not in ("units", "area")
            }
            return
        source, month, _label = self.months[self.data["month"]]
        if "first_day" in fields:
            for name, hint in zip(
                SPAN, (1, 1, len(Days.month_of(month)), _("the last")), strict=True
            ):
                fields[name].widget.attrs["placeholder"] = hint
        if fields.keys() & {"units", "area"}:
            offered: Counter[str] = Counter()
            for _start, unit, up, down, _price in source.rows("offers", Days.month_of(month)):
                offered[unit] += up + down
            self._largest = [unit for unit, _band in offered.most_common()]
        if "units" in fields:
            fields["units"].choices = [(unit, unit) for unit in sorted(self._largest)]
        if "area" in fields:
            plants = source.plants
            offering = [plants[unit].area for unit in self._largest if unit in plants]
            areas = dict.fromkeys([*offering, *sorted(one.area for one in plants.values())])
            fields["area"].choices = [(area, area) for area in areas if area]

    def unit_boxes(self) -> list[tuple[str, bool]]:
        ticked = self["units"].value() or []
        return [(unit, unit in ticked) for unit in sorted(self._largest)]

    def clean(self) -> dict[str, Any]:
        data = self.cleaned_data
        if len(data.get("units", ())) > data.get("count", 9):
            error = gettext("You have ticked %(ticked)s units. Untick some, or show more.")
            self.add_error("units", error % {"ticked": len(data["units"])})
        if "month" in data:
            first, last = self._period("first"), self._period("last")
            if first and last and last.start < first.start:
                self.add_error(None, gettext("The span ends before it starts."))
            elif first and last:
                data["span"] = Period(first.start, last.end)
        return data

    def _period(self, end: str) -> Period | None:
        source, month, _label = self.months[self.cleaned_data["month"]]
        days = list(Days.month_of(month))
        day = self._numbered(end, "day", days, gettext("This month has days 1 to %(count)s."))
        if day is None:
            return None
        periods = periods_of(day, _minutes_on(day, source))
        return self._numbered(
            end, "period", periods, gettext("That day has periods 1 to %(count)s.")
        )

    def _numbered(self, end: str, what: str, among: list[Any], error: str) -> Any:
        number = self.cleaned_data.get(f"{end}_{what}")
        if number is None:
            return among[0 if end == "first" else -1]
        if 1 <= number <= len(among):
            return among[number - 1]
        self.add_error(f"{end}_{what}", error % {"count": len(among)})
        return None

    def selection(self) -> Selection:
        data, fields = self.cleaned_data, dict[str, Any](self.fields)
        areas = [area for area, _label in fields["area"].choices] if "area" in fields else []
        return Selection(
            source=self.months[data["month"]][0],
            span=data["span"],
            units=tuple(data.get("units") or self._largest[: data.get("count", 0)]),
            overlay=data.get("overlay", False),
            area=data.get("area") or next(iter(areas), ""),
            extreme_cents=EXTREME_CENTS if data.get("extreme") is None else data["extreme"],
        )


def _minutes_on(day: date, source: Source) -> int:
    found = (
        source.minutes(kind, Days(day, day)) for kind in ("offers", "awards", "prices", "needs")
    )
    return next((minutes[day] for minutes in found if minutes), 60)
