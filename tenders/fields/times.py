"""Days, and times on Lisbon's clock."""

from datetime import UTC, date, datetime
from typing import Any

from django import forms
from django.core.validators import MaxValueValidator, MinValueValidator
from django.utils import timezone
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from flex.calendar.rules import FIRST_DAY, LAST_DAY, LISBON
from flex.web.forms import DayInput

_OCCURRENCES = [("0", _("The first, in summer time")), ("1", _("The second, in winter time"))]


class MomentField(forms.Field):
    """A clock time in Lisbon, whatever the host's time zone. Use it in a `TimesForm`."""

    def __init__(self, *, step_minutes: int = 15, **options: Any) -> None:
        attrs = {"type": "datetime-local", "step": 60 * step_minutes}
        super().__init__(widget=forms.TextInput(attrs), **options)

    def prepare_value(self, value: Any) -> Any:
        return local_text(value) if isinstance(value, datetime) else value

    def to_python(self, value: Any) -> datetime | None:
        if value in self.empty_values:
            return None
        local = _local(value)
        if local is None:
            raise forms.ValidationError(gettext("Give a date and a time, from 2000 to 2099."))
        if local.astimezone(UTC).astimezone(LISBON).time() != local.time():
            raise forms.ValidationError(gettext("That time does not exist: the clocks skip it."))
        return local


def local_text(instant: datetime) -> str:
    return f"{instant.astimezone(LISBON):%Y-%m-%dT%H:%M}"


def _local(text: str) -> datetime | None:
    try:
        local = datetime.strptime(text.strip(), "%Y-%m-%dT%H:%M").replace(tzinfo=LISBON)
    except ValueError:
        return None
    return local if FIRST_DAY <= local.date() <= LAST_DAY else None


class TimesForm(forms.Form):
    """Gives its times in UTC, and asks which is meant of an autumn time that happens twice."""

    def full_clean(self) -> None:
        for name in self._moments():
            local = _local(self.data.get(self.add_prefix(name), ""))
            if local and local.dst() and local.replace(fold=1).dst() != local.dst():
                label = gettext("%(field)s: this time happens twice. Which do you mean?")
                self.fields[f"{name}_fold"] = forms.ChoiceField(
                    label=label % {"field": self.fields[name].label},
                    choices=_OCCURRENCES,
                    widget=forms.RadioSelect,
                )
        super().full_clean()
        for name in self._moments() if self.is_bound else ():
            fold = int(self.cleaned_data.pop(f"{name}_fold", 0))
            if local := self.cleaned_data.get(name):
                self.cleaned_data[name] = local.replace(fold=fold).astimezone(UTC)

    def _moments(self) -> list[str]:
        return [name for name, field in self.fields.items() if isinstance(field, MomentField)]


class LisbonTimeField(forms.DateTimeField):
    """Needs no `TimesForm`, and refuses an autumn time that happens twice."""

    def __init__(self, **options: Any) -> None:
        widget = forms.DateTimeInput({"type": "datetime-local"}, format="%Y-%m-%dT%H:%M")
        super().__init__(widget=widget, **options)

    def to_python(self, value: Any) -> datetime | None:
        with timezone.override(LISBON):
            return super().to_python(value)

    def prepare_value(self, value: Any) -> Any:
        with timezone.override(LISBON):
            return super().prepare_value(value)


def day_field(label: Any, **options: Any) -> forms.DateField:
    limits = [MinValueValidator(FIRST_DAY), MaxValueValidator(LAST_DAY)]
    return forms.DateField(label=label, widget=DayInput, validators=limits, **options)


class DayForm(forms.Form):
    day = day_field(_("Day"))

    def day_or(self, default: date) -> date:
        return self.cleaned_data["day"] if self.is_valid() else default
