from typing import TYPE_CHECKING, Any

from django import forms
from django.utils.translation import gettext_lazy as _

from tenders.awards.errors import LONGEST_TEXT

if TYPE_CHECKING:
    from django_stubs_ext import StrOrPromise


class TextForm(forms.Form):
    """A reason, a comment or an answer."""

    text = forms.CharField(max_length=LONGEST_TEXT, widget=forms.Textarea({"rows": 4}))

    def __init__(self, *args: Any, label: "StrOrPromise", **options: Any) -> None:
        super().__init__(*args, **options)
        self.fields["text"].label = label


class AwardForm(forms.Form):
    seen = forms.CharField(required=False, widget=forms.HiddenInput)
    below_minimum = forms.BooleanField(
        label=_("Award although the zone’s minimum is not reached"), required=False
    )
