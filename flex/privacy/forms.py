from django import forms
from django.utils.translation import gettext_lazy as _

from flex.privacy.models import DataRequest
from flex.providers.forms import LongText

Kind = DataRequest.Kind


class NameForm(forms.Form):
    first_name = forms.CharField(label=_("First name"), max_length=150, required=False)
    last_name = forms.CharField(label=_("Surname"), max_length=150, required=False)


class RequestForm(forms.Form):
    kind = forms.ChoiceField(
        label=_("What do you ask for?"),
        widget=forms.RadioSelect,
        choices=[
            (Kind.CORRECTION, _("Correct something that I cannot change myself")),
            (Kind.OBJECTION, _("Stop using my data: I object, or withdraw my consent")),
            (Kind.RESTRICTION, _("Keep my data, but do not use it for now")),
            (Kind.ERASURE, _("Erase my data and close my account for good")),
        ],
        help_text=_(
            "All but a correction end your roles. If nobody else acts for your provider, "
            "its registration ends too."
        ),
    )
    detail = LongText(label=_("Your explanation"), required=False)


class AnswerForm(forms.Form):
    reason = LongText(
        label=_("Answer to the person"), required=False, help_text=_("A refusal must say why.")
    )


class ErasureAnswerForm(AnswerForm):
    is_final = forms.BooleanField(
        label=_("I understand that an erasure cannot be undone."), required=False
    )

    def clean_is_final(self) -> bool:
        if self.data.get("decision") == "grant" and not self.cleaned_data["is_final"]:
            raise forms.ValidationError(_("Tick this box to erase the data."))
        return self.cleaned_data["is_final"]
