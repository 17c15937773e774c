from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import replace
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from flex.assets import labels
from flex.assets.bulk.reading import chosen_values
from flex.assets.descriptions import (
    MAX_NAME_LENGTH,
    Description,
    Faults,
    InvalidAsset,
    tidy_name,
)
from flex.assets.fields import CpeField, PointField, PowerField
from flex.assets.models import DIRECTIONS, PLANS, TECHNOLOGIES, VOLTAGES
from flex.assets.plans import Plan
from flex.assets.rules import WEATHER_DRIVEN
from flex.numbers import kilo
from flex.web.formats import worded
from flex.web.forms import refusals_shown_on


def _select(name: str, choices: Mapping[str, Any]) -> forms.ChoiceField:
    return forms.ChoiceField(label=labels.FIELDS[name], choices=[("", "—"), *choices.items()])


class SiteForm(forms.Form):
    """What an asset and a neighbour plant have in common."""

    name = forms.CharField(label=labels.FIELDS["name"], max_length=MAX_NAME_LENGTH, required=False)
    cpe = CpeField(
        required=False,
        help_text=_("It is on the electricity bill. Only a planned asset may lack one."),
    )
    technology = _select("technology", TECHNOLOGIES)
    installed_kw = PowerField(label=labels.FIELDS["installed_kw"])
    location = PointField()

    def __init__(self, data: Any, *, before: Description, locks: Faults | None = None) -> None:
        super().__init__(data, initial=_initial(before))
        self.before = before
        for name, reason in (locks or {}).items():
            field = self.fields[name]
            field.disabled, field.required, field.help_text = True, False, worded(reason)

    @property
    def description(self) -> Description:
        """Return what it was before, with the fields that were changed."""
        values: dict[str, Any] = {}
        for name in self.changed_data:
            values |= _values(name, self.cleaned_data[name])
        return replace(self.before, **values).tidied()

    @contextmanager
    def showing_faults(self) -> Iterator[None]:
        with refusals_shown_on(self):
            try:
                yield
            except InvalidAsset as invalid:
                for name, fault in invalid.faults.items():
                    self.add_error(name if name in self.fields else None, worded(fault))


class NeighbourForm(SiteForm):
    cpe = CpeField(disabled=True)
    technology = _select(
        "technology", {code: name for code, name in TECHNOLOGIES.items() if code in WEATHER_DRIVEN}
    )


class AssetForm(SiteForm):
    flexible_kw = PowerField(
        label=labels.FIELDS["flexible_kw"], help_text=_("How far it can move its power on request.")
    )
    directions = forms.ChoiceField(
        label=labels.FIELDS["directions"],
        choices=[*DIRECTIONS.items(), ("both", labels.WAYS["both"])],
        widget=forms.RadioSelect,
    )
    voltage = _select("voltage", VOLTAGES)
    state = forms.ChoiceField(
        label=labels.FIELDS["state"], choices=list(labels.STATES.items()), widget=forms.RadioSelect
    )
    plan = forms.ChoiceField(
        label=labels.FIELDS["plan"],
        choices=list(PLANS.items()),
        required=False,
        help_text=_("With the technology and the power, this decides which documents are needed."),
    )
    wholesale_programme = forms.BooleanField(
        label=_("It has a programme in the wholesale market"), required=False
    )
    market_unit = forms.CharField(
        label=labels.FIELDS["market_unit"],
        required=False,
        max_length=40,
        help_text=_("The code under which OMIE publishes its programme, if it has one."),
    )
    field_order = ["name", "state", "plan", "cpe", "technology", "installed_kw", "flexible_kw"]


class ConnectionForm(forms.Form):
    cpe = CpeField()


def _initial(one: Description) -> dict[str, Any]:
    return vars(one) | {
        "installed_kw": _typed(one.installed_w),
        "flexible_kw": _typed(one.flexible_w),
        "directions": labels.way_of(one.offers_up, one.offers_down),
        "location": "" if one.latitude is None else f"{one.latitude}, {one.longitude}",
        "state": "planned" if one.planned else "existing",
        "plan": one.plan or Plan.SIMPLE.value,
    }


def _typed(watts: int) -> Any:
    return (kilo(watts) if watts % 1000 else watts // 1000) or None


def _values(name: str, value: Any) -> dict[str, Any]:
    if name == "location":
        return dict(zip(("latitude", "longitude"), value, strict=True))
    if name.endswith("_kw"):
        return {name.replace("_kw", "_w"): value}
    if name in ("directions", "state", "plan"):
        return chosen_values(name, value)
    return {name: tidy_name(value) if name == "name" else value}
