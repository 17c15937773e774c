from dataclasses import fields
from typing import Any

from django import forms
from django.core.validators import RegexValidator
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from flex.access.forms import consent_field
from flex.errors import Refusal
from flex.providers.models import Provider
from flex.providers.rules import Contact, checked_nif
from flex.terms.models import TermsVersion
from flex.web.formats import worded
from flex.web.forms import DayInput

CONTACT_FIELDS = [field.name for field in fields(Contact)]


class LongText(forms.CharField):
    def __init__(self, *, rows: int = 3, max_length: int = 4000, **options: Any) -> None:
        super().__init__(widget=forms.Textarea({"rows": rows}), max_length=max_length, **options)


def _name_field() -> forms.CharField:
    return forms.CharField(label=_("Legal name"), max_length=200)


class ContactForm(forms.Form):
    address = forms.CharField(label=_("Street address"), max_length=200)
    postal_code = forms.CharField(label=_("Postal code"), max_length=20)
    locality = forms.CharField(label=_("Town"), max_length=100)
    contact_name = forms.CharField(label=_("Contact person"), max_length=150)
    contact_email = forms.EmailField(label=_("Contact e-mail"), max_length=254)
    phone = forms.CharField(
        label=_("Telephone"),
        max_length=30,
        widget=forms.TelInput,
        validators=[
            RegexValidator(
                r"^[+(]*(?:[0-9][\s().-]*){9,15}$",
                _("A telephone number has 9 to 15 digits, and may start with +."),
            )
        ],
    )

    def contact(self) -> Contact:
        return Contact(**{name: self.cleaned_data[name] for name in CONTACT_FIELDS})


class DetailsForm(ContactForm):
    field_order = ["name"]

    name = _name_field()


class ApplicationForm(ContactForm):
    field_order = ["name", "nif", "kind"]

    name = _name_field()
    nif = forms.CharField(label=_("Tax number (NIF)"), max_length=30)
    kind = forms.ChoiceField(
        label=_("The entity"), choices=Provider.Kind.choices, widget=forms.RadioSelect
    )
    can_vary_load = forms.BooleanField(
        label=_("I declare that its sites can vary their load as a tender requires.")
    )
    consents = consent_field()

    def __init__(self, *args: Any, terms: TermsVersion | None, **options: Any) -> None:
        super().__init__(*args, **options)
        self.terms = terms
        if terms:
            # The box is named after its version, so a tick never counts for a later one.
            label = gettext("I have read and accept version %(number)s of the terms.")
            self.fields[f"terms_{terms.number}"] = forms.BooleanField(
                label=label % {"number": terms.number}
            )

    def clean_nif(self) -> str:
        try:
            return checked_nif(self.cleaned_data["nif"])
        except Refusal as refusal:
            raise forms.ValidationError(worded(refusal)) from None

    def application(self) -> dict[str, Any]:
        names = ("name", "nif", "kind", "can_vary_load", "consents")
        return {name: self.cleaned_data[name] for name in names} | {
            "contact": self.contact(),
            "accepted_terms": self.terms.number if self.terms else None,
        }


class AnswerForm(forms.Form):
    answer = LongText(label=_("Your answer"))


class QuestionForm(forms.Form):
    text = LongText(label=_("Question to the applicant"))


class DecisionForm(forms.Form):
    reason = LongText(
        label=_("Reason"),
        required=False,
        help_text=_("The provider reads it. It is needed to reject or revoke."),
    )


class VatForm(forms.Form):
    percent = forms.DecimalField(
        label=_("VAT rate, per cent"),
        required=False,
        min_value=0,
        max_value=100,
        decimal_places=2,
        help_text=_("Leave it empty to return to the market’s rate."),
    )
    applies_from = forms.DateField(label=_("Applies from"), widget=DayInput)
    reason = forms.CharField(label=_("Legal basis"), max_length=200)
