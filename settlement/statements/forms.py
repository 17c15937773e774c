from django import forms
from django.utils.translation import gettext_lazy as _

from flex.web.forms import DayInput


class InvoiceForm(forms.Form):
    invoice_number = forms.CharField(
        label=_("Provider’s invoice number"), max_length=60, required=False
    )


class InvoiceAndPaymentForm(InvoiceForm):
    paid_on = forms.DateField(label=_("Paid on"), required=False, widget=DayInput)
