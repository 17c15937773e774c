from django import forms
from django.utils.translation import gettext_lazy as _

from flex.providers.forms import LongText
from flex.web.forms import DayInput

MOST_CHARACTERS = 200_000
_MARKDOWN = _("The whole text. Start a line with # for a heading, or with - for a list.")


class TermsForm(forms.Form):
    number = forms.IntegerField(widget=forms.HiddenInput)
    applies_from = forms.DateField(
        label=_("Applies from"),
        widget=DayInput,
        help_text=_("Leave providers time to accept: from this day they cannot bid until they do."),
    )
    summary_pt = LongText(label=_("Summary of the changes, in Portuguese"), max_length=2000)
    summary_en = LongText(label=_("Summary of the changes, in English"), max_length=2000)
    text_pt = LongText(
        label=_("The terms, in Portuguese"),
        rows=14,
        max_length=MOST_CHARACTERS,
        help_text=_MARKDOWN,
    )
    text_en = LongText(
        label=_("The terms, in English"), rows=14, max_length=MOST_CHARACTERS, help_text=_MARKDOWN
    )
