from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from flex.uploads.forms import DocumentField
from settlement.disputes.operations import MOST_LETTERS


class SeveralFiles(forms.FileInput):
    allow_multiple_selected = True


class DocumentsField(DocumentField):
    widget = SeveralFiles

    def clean(self, data: Any, initial: Any = None) -> list[Any]:
        return [super(DocumentsField, self).clean(one) for one in data or ()]


def _text(label: Any) -> forms.CharField:
    return forms.CharField(label=label, max_length=MOST_LETTERS, widget=forms.Textarea({"rows": 4}))


class MessageForm(forms.Form):
    text = _text(_("Message"))
    attachments = DocumentsField(
        label=_("Attachments"), kinds=("pdf", "png", "jpeg"), required=False
    )


class ClaimForm(MessageForm):
    text = _text(_("What is wrong, and what should it be?"))


class DecisionForm(forms.Form):
    prefix = "decision"
    remedies = forms.MultipleChoiceField(
        label=_("If upheld"), required=False, widget=forms.CheckboxSelectMultiple
    )
    text = _text(_("Reason"))

    def __init__(self, data: Any, remedies: dict[str, str]) -> None:
        super().__init__(data)
        field: Any = self.fields["remedies"]
        field.choices = list(remedies.items())
        if not remedies:
            del self.fields["remedies"]
