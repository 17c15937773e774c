"""Form fields for what describes a site."""

from decimal import Decimal
from typing import Any

from django import forms
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from flex.assets import labels
from flex.assets.descriptions import exact_watts
from flex.assets.places import Point, read_point
from flex.assets.rules import clean_cpe
from flex.errors import Refusal
from flex.web.formats import worded


class _Refusing(forms.Field):
    def clean(self, value: Any) -> Any:
        try:
            cleaned = super().clean(value)
            return cleaned if cleaned in self.empty_values else self.read(cleaned)
        except Refusal as refusal:
            raise forms.ValidationError(worded(refusal)) from refusal

    def read(self, value: Any) -> Any:
        raise NotImplementedError


class CpeField(_Refusing, forms.CharField):
    def __init__(self, **options: Any) -> None:
        widget = forms.TextInput({"autocomplete": "off", "spellcheck": "false"})
        super().__init__(label="CPE", max_length=40, widget=widget, **options)

    def read(self, value: str) -> str:
        return clean_cpe(value)


class PowerField(_Refusing, forms.DecimalField):
    """Typed in kW, and cleaned to watts."""

    def __init__(self, **options: Any) -> None:
        super().__init__(max_digits=12, decimal_places=3, **options)

    def read(self, value: Decimal) -> int:
        return exact_watts(value)


class PointField(_Refusing, forms.CharField):
    def __init__(self, **options: Any) -> None:
        hint = _("Latitude and longitude, such as 39.74362, -8.80705. Or click the map.")
        super().__init__(label=labels.FIELDS["location"], max_length=120, help_text=hint, **options)

    def read(self, value: str) -> Point:
        return read_point(value)


class FileForm(forms.Form):
    file = forms.FileField(label=_("File"), max_length=255)

    def __init__(self, *args: Any, kinds: str, megabytes: int, **options: Any) -> None:
        super().__init__(*args, **options)
        values = {"kinds": kinds, "limit": megabytes}
        self.max_bytes = megabytes * 1_000_000
        self.too_large = gettext("The file is over %(limit)s MB. Split it.") % values
        field = self.fields["file"]
        field.help_text = gettext("%(kinds)s, up to %(limit)s MB.") % values
        field.widget.attrs |= {"data-max-bytes": self.max_bytes, "data-too-large": self.too_large}

    def clean_file(self) -> Any:
        if self.cleaned_data["file"].size > self.max_bytes:
            raise forms.ValidationError(self.too_large)
        return self.cleaned_data["file"]
