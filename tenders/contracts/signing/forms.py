from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from flex.languages import LANGUAGES
from flex.uploads.forms import DocumentField
from tenders.contracts.signing.models import SignedCopy
from tenders.contracts.steps import LONGEST_TEXT
from tenders.qualification.rules import LONGEST_RESPONSE_MINUTES


class TextField(forms.CharField):
    def __init__(self, **options: Any) -> None:
        super().__init__(max_length=LONGEST_TEXT, widget=forms.Textarea({"rows": 4}), **options)


class ResponseField(forms.IntegerField):
    def __init__(self, **options: Any) -> None:
        super().__init__(
            label=_("Response time (minutes)"),
            help_text=_(
                "The least notice of any instruction. The product’s minimum still applies."
            ),
            min_value=0,
            max_value=LONGEST_RESPONSE_MINUTES,
            **options,
        )


class NoticeForm(forms.Form):
    notice = TextField(
        label=_("Written notice"), help_text=_("The other party receives this text.")
    )


class CheckForm(forms.Form):
    passed = forms.TypedChoiceField(
        label=_("Outcome"),
        choices=[("yes", _("The requirements are met")), ("no", _("The requirements are not met"))],
        coerce=lambda choice: choice == "yes",
        widget=forms.RadioSelect,
    )
    note = TextField(
        label=_("Note"),
        help_text=_("The provider can read it. It is needed if the requirements are not met."),
        required=False,
    )


class DraftForm(forms.Form):
    response_minutes = ResponseField()
    equipment = TextField(
        label=_("Monitoring equipment"),
        help_text=_("Leave it empty if the existing meters are enough."),
        required=False,
    )
    language = forms.ChoiceField(label=_("Language of the contract"), choices=LANGUAGES)


class QuestionForm(forms.Form):
    text = TextField(label=_("Your question"))


class AnswerForm(forms.Form):
    answer = TextField(label=_("Your answer"))


class CopyForm(forms.Form):
    upload = DocumentField(label=_("Signed copy"), kinds=("pdf",))


class SignatureForm(forms.Form):
    REFUSED = "refused"

    signature = forms.ChoiceField(
        label=_("Outcome"),
        choices=[*SignedCopy.Signature.choices, (REFUSED, _("Refuse this copy"))],
        widget=forms.RadioSelect,
    )
    reason = TextField(label=_("Reason for refusing it"), required=False)
