from collections.abc import Sequence
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from flex.assets.fields import PointField
from flex.errors import Refusal
from flex.web.formats import worded
from flex.zones.operations import MAX_NAME_LENGTH
from flex.zones.rules import Outline, outline_through


class FinderForm(forms.Form):
    location = PointField(widget=forms.TextInput({"data-submit-on-pick": ""}))


class ZoneForm(forms.Form):
    name = forms.CharField(label=_("Name"), max_length=MAX_NAME_LENGTH)
    corners = forms.CharField(
        label=_("Corners"),
        help_text=_("One on each line, as latitude and longitude. Or click them on the map."),
        widget=forms.Textarea({"rows": 8}),
        max_length=100_000,
    )

    def clean_corners(self) -> Outline | None:
        try:
            text = self.cleaned_data["corners"]
            return outline_through(text) if text else None
        except Refusal as refusal:
            raise forms.ValidationError(worded(refusal)) from refusal


class FeatureSearchForm(forms.Form):
    named_by = forms.ChoiceField(label=_("Take names from"), required=False)
    search = forms.CharField(label=_("Only areas that mention"), required=False, max_length=100)

    def __init__(self, *args: Any, properties: Sequence[str], **options: Any) -> None:
        super().__init__(*args, **options)
        self.fields["named_by"].choices = [(key, key) for key in properties]  # type: ignore[attr-defined]
        if not properties:
            del self.fields["named_by"]


class FeatureChoiceForm(forms.Form):
    features = forms.TypedMultipleChoiceField(
        coerce=int, error_messages={"required": _("Choose at least one area.")}
    )
    merged_name = forms.CharField(
        label=_("Join them into one zone named"),
        help_text=_("Leave this empty to make a zone of each area."),
        required=False,
        max_length=MAX_NAME_LENGTH,
    )

    def __init__(self, *args: Any, numbers: Sequence[int], **options: Any) -> None:
        super().__init__(*args, **options)
        self.fields["features"].choices = [(n, n) for n in numbers]  # type: ignore[attr-defined]
