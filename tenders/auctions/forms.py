from typing import Any

from django import forms
from django.http import QueryDict
from django.utils.dates import MONTHS_3
from django.utils.text import capfirst
from django.utils.translation import gettext_lazy as _

from flex.assets.models import DIRECTIONS, VOLTAGES
from flex.assets.rules import Direction, Voltage
from flex.calendar.queries import calendar
from flex.calendar.rules import MINUTES_IN_A_DAY, Days
from flex.web.forms import DayInput, refusals_shown_on
from flex.zones.models import Zone
from tenders.auctions.models import Lot, Tender
from tenders.auctions.rules import MAX_WINDOWS, MONTHS, Terms, check_service, proposed_hours
from tenders.contracts.models import DAY_TYPES, PRODUCTS
from tenders.contracts.rules import DayType, Product, Service, Window, clock_text
from tenders.fields.numbers import KilowattsField, NumberField, typed
from tenders.fields.times import LisbonTimeField

CLOCK = [(minute, clock_text(minute)) for minute in range(0, MINUTES_IN_A_DAY + 1, 15)]
USUAL_WINDOW = Window(MONTHS, DayType.WORKING, 18 * 60, 21 * 60)


class TenderForm(forms.Form):
    title = forms.CharField(label=_("Title of the tender"), max_length=200)
    description = forms.CharField(
        label=_("Public description"),
        required=False,
        max_length=5000,
        widget=forms.Textarea({"rows": 4}),
    )
    deadline = LisbonTimeField(
        label=_("Deadline for bids"), help_text=_("Lisbon time. A bid must arrive before it.")
    )


class ExtensionForm(forms.Form):
    deadline = LisbonTimeField(
        label=_("New deadline"), help_text=_("Lisbon time. A bid must arrive before it.")
    )


class CancellationForm(forms.Form):
    reason = forms.CharField(
        label=_("Reason for cancelling"),
        help_text=_("It is published on the tender’s page and sent to the bidders."),
        max_length=2000,
        widget=forms.Textarea({"rows": 3}),
    )


class WindowForm(forms.Form):
    months = forms.TypedMultipleChoiceField(
        label=_("Months of the year"),
        coerce=int,
        choices=lambda: [(month, capfirst(name)) for month, name in MONTHS_3.items()],
        widget=forms.CheckboxSelectMultiple,
    )
    days = forms.ChoiceField(label=_("Type of day"), choices=DAY_TYPES)
    start_minute = forms.TypedChoiceField(label=_("Opens at"), coerce=int, choices=CLOCK[:-1])
    end_minute = forms.TypedChoiceField(label=_("Closes at"), coerce=int, choices=CLOCK)

    def as_window(self) -> Window:
        data = self.cleaned_data
        months, days = frozenset(data["months"]), DayType(data["days"])
        return Window(months, days, data["start_minute"], data["end_minute"])


class LotForm(forms.Form):
    """A zone's terms and its windows. `windows` holds the number in each window's prefix."""

    zones: "forms.ModelMultipleChoiceField[Zone]" = forms.ModelMultipleChoiceField(
        Zone.objects.none(), label=_("Zones"), widget=forms.CheckboxSelectMultiple
    )
    product = forms.ChoiceField(label=_("Product"), choices=PRODUCTS)
    direction = forms.ChoiceField(label=_("Direction"), choices=DIRECTIONS)
    voltage_levels = forms.MultipleChoiceField(
        label=_("Voltage levels"), choices=VOLTAGES, widget=forms.CheckboxSelectMultiple
    )
    required_w = KilowattsField(label=_("Power required (kW)"))
    minimum_w = KilowattsField(label=_("Minimum to contract (kW)"))
    minimum_asset_w = KilowattsField(label=_("Minimum asset capacity (kW)"))
    first_day = forms.DateField(label=_("First day of service"), widget=DayInput)
    last_day = forms.DateField(label=_("Last day of service"), widget=DayInput)
    availability_hours = NumberField(
        places=2,
        label=_("Availability hours a year"),
        required=False,
        help_text=_("Leave it empty to take the hours in the windows."),
    )
    activation_percent = NumberField(places=2, label=_("Activation probability (per cent)"))
    activation_hours = NumberField(places=2, label=_("Estimated activation hours"))

    def __init__(self, data: QueryDict | None, *, tender: Tender, lot: Lot | None = None) -> None:
        """Edit `lot`, or add zones, starting from the terms of the one added last."""
        model = lot or tender.lots.order_by("pk").last()
        super().__init__(data, initial=_initial(model) if model else {})
        if lot:
            del self.fields["zones"]
        else:
            self.fields["zones"].queryset = Zone.objects.exclude(lots__tender=tender)  # type: ignore[attr-defined]
        if data is None:
            windows = model.as_service().windows if model else (USUAL_WINDOW,)
            self.windows = {number: _unbound(number, one) for number, one in enumerate(windows)}
        else:
            numbers = [n for n in range(MAX_WINDOWS) if str(n) in data.getlist("windows")]
            self.windows = {n: WindowForm(data, prefix=f"window-{n}") for n in numbers}

    @property
    def has_room(self) -> bool:
        return len(self.windows) < MAX_WINDOWS

    def rearrange(self, action: str) -> None:
        """Add or remove a window, or propose the hours, keeping all else as it was typed."""
        self.data = self.data.copy()  # type: ignore[attr-defined]
        for field in self.fields.values():
            field.required = False
        if action == "propose":
            self._propose()
        elif action == "add" and self.has_room:
            number = min(set(range(MAX_WINDOWS)) - set(self.windows))
            self.windows[number] = _unbound(number, USUAL_WINDOW)
        else:
            self.windows = {n: one for n, one in self.windows.items() if action != f"remove-{n}"}

    def _propose(self) -> None:
        self.fields["first_day"].required = self.fields["last_day"].required = True
        if {"first_day", "last_day"}.isdisjoint(self.errors) and self._windows_are_valid():
            with refusals_shown_on(self, "availability_hours"):
                check_service(service := self._service())
                self.data["availability_hours"] = typed(proposed_hours(service, calendar()))  # type: ignore[index]

    def is_valid(self) -> bool:
        return super().is_valid() and self._windows_are_valid()

    def _windows_are_valid(self) -> bool:
        return all(window.is_valid() for window in self.windows.values())

    def _service(self) -> Service:
        days = Days(self.cleaned_data["first_day"], self.cleaned_data["last_day"])
        return Service(days, tuple(window.as_window() for window in self.windows.values()))

    def as_terms(self) -> Terms:
        data = self.cleaned_data
        return Terms(
            product=Product(data["product"]),
            direction=Direction(data["direction"]),
            voltage_levels=frozenset(map(Voltage, data["voltage_levels"])),
            required_w=data["required_w"],
            minimum_w=data["minimum_w"],
            minimum_asset_w=data["minimum_asset_w"],
            service=self._service(),
            availability_hours=data["availability_hours"],
            activation_probability=data["activation_percent"] / 100,
            activation_hours=data["activation_hours"],
        )


def _unbound(number: int, window: Window) -> WindowForm:
    initial = {**vars(window), "months": sorted(window.months)}
    return WindowForm(prefix=f"window-{number}", initial=initial)


def _initial(lot: Lot) -> dict[str, Any]:
    initial = {**vars(lot), "activation_percent": lot.activation_percent}
    if lot.availability_hours == proposed_hours(lot.as_service(), calendar()):
        del initial["availability_hours"]  # So that they go on following the windows.
    return initial
