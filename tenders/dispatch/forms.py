from collections.abc import Iterator
from decimal import Decimal
from functools import cache
from typing import Any

from django import forms
from django.db.models import QuerySet
from django.forms.models import ModelChoiceIterator
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from flex.assets.models import DIRECTIONS
from flex.numbers import kilo, watts
from flex.web import formats
from flex.web.forms import DayInput
from flex.zones.models import Zone
from tenders.contracts.models import PRODUCTS, Contract
from tenders.dispatch.rules import LEAST_POWER_W
from tenders.fields.times import MomentField, TimesForm

MOST_CHARACTERS = 2000


def reason_field(*, required: bool = False) -> forms.CharField:
    return forms.CharField(
        label=_("Reason") if required else _("Reason (optional)"),
        required=required,
        max_length=MOST_CHARACTERS,
        widget=forms.Textarea({"rows": 2}),
        help_text=_("Both the provider and the operator see it."),
    )


def version_field() -> forms.IntegerField:
    return forms.IntegerField(
        min_value=1, max_value=1_000_000, required=False, widget=forms.HiddenInput
    )


class PowerField(forms.DecimalField):
    """Typed in kW, and cleaned to watts."""

    def __init__(self, **options: Any) -> None:
        options.setdefault("label", _("Power (kW)"))
        least, most = kilo(LEAST_POWER_W), Decimal(10_000_000)
        super().__init__(min_value=least, max_value=most, decimal_places=3, **options)

    def clean(self, value: Any) -> int | None:
        kilowatts = super().clean(value)
        return None if kilowatts is None else watts(kilowatts)


class _UnitChoices(ModelChoiceIterator):
    """Tuples are listed far sooner than models, and there may be thousands."""

    def __iter__(self) -> Iterator[tuple[Any, str]]:
        if self.field.empty_label is not None:
            yield "", str(self.field.empty_label)
        kw = cache(formats.kw)
        rows = self.queryset.values_list("pk", "code", "product", "flexible_w")
        for pk, code, product, power_w in rows:
            yield pk, f"{code} · {PRODUCTS[product]} · {kw(power_w)}"


class UnitField(forms.ModelChoiceField):
    iterator = _UnitChoices


class UnitPeriodForm(TimesForm):
    contract = UnitField(Contract.objects.none(), label=_("Unit"))
    start = MomentField(label=_("Start"))
    end = MomentField(label=_("End"))

    def __init__(self, *args: Any, units: QuerySet[Contract], **options: Any) -> None:
        super().__init__(*args, **options)
        field = self.fields["contract"]
        assert isinstance(field, UnitField)
        field.queryset = units.order_by("code")
        if len(only := units[:2]) == 1:
            field.initial = only[0].pk


class IssueForm(UnitPeriodForm):
    power_w = PowerField()


class UnavailabilityForm(UnitPeriodForm):
    reason = reason_field(required=True)


class CalendarForm(forms.Form):
    day = forms.DateField(label=_("From"), required=False, widget=DayInput)

    def __init__(self, *args: Any, units: QuerySet[Contract]) -> None:
        super().__init__(*args)
        self.fields["unit"] = UnitField(
            units, label=_("Unit"), required=False, empty_label=_("All")
        )


class NeedForm(TimesForm):
    zone = forms.ModelChoiceField(Zone.objects.defer("geometry"), label=_("Zone"))
    direction = forms.ChoiceField(label=_("Direction"), choices=DIRECTIONS)
    start = MomentField(label=_("Start"))
    end = MomentField(label=_("End"))
    power_w = PowerField()


class ChoiceForm(forms.Form):
    """The units and powers that a dispatcher saw, as `id:watts` pairs."""

    choice = forms.RegexField(r"^\d{1,15}:\d{1,15}( \d{1,15}:\d{1,15})*$", max_length=9000)

    def clean_choice(self) -> dict[int, int]:
        pairs = (pair.split(":") for pair in self.cleaned_data["choice"].split())
        return {int(pk): int(power_w) for pk, power_w in pairs}


class ConfirmationForm(ChoiceForm):
    token = forms.UUIDField()


class NextOfferForm(ChoiceForm):
    start = forms.IntegerField(min_value=0, max_value=10_000_000)


class AnswerForm(forms.Form):
    accept = forms.TypedChoiceField(
        label=_("Answer"),
        choices=[("yes", _("Accept")), ("no", _("Decline"))],
        coerce=lambda value: value == "yes",
        widget=forms.RadioSelect,
    )


class OwnAnswerForm(AnswerForm):
    seen_version = version_field()
    reason = reason_field()


class PhoneForm(AnswerForm, TimesForm):
    caller = forms.CharField(label=_("Who gave the answer"), max_length=200)
    answered_at = MomentField(
        label=_("Time of the call"),
        step_minutes=1,
        required=False,
        help_text=_("Leave it empty if the call is now."),
    )


class AmendForm(TimesForm):
    start = MomentField(label=_("Start"))
    end = MomentField(label=_("End"))
    power_w = PowerField(
        label=_("New power (kW)"), required=False, help_text=_("Leave it empty to keep the power.")
    )
    power_from = MomentField(
        label=_("New power from"),
        required=False,
        help_text=_("Leave it empty for all the quarter-hours that are still ahead."),
    )
    reason = reason_field()
    seen_version = version_field()

    def clean(self) -> None:
        if self.cleaned_data.get("power_from") and self.cleaned_data.get("power_w", 0) is None:
            self.add_error("power_w", gettext("Give the power that applies from that time."))


class CancelForm(forms.Form):
    reason = reason_field()


class CeaseForm(TimesForm):
    at = MomentField(
        label=_("Stop at"),
        required=False,
        help_text=_("Leave it empty to stop at the next quarter-hour."),
    )
    reason = reason_field()


class WithdrawalForm(forms.Form):
    in_error = forms.BooleanField(
        label=_("It was a mistake: remove the time already past as well"), required=False
    )
