from django import forms
from django.utils.translation import gettext_lazy as _


class EndpointForm(forms.Form):
    url = forms.CharField(
        label=_("Address to call"),
        help_text=_("A public HTTPS address that answers a POST with a 2xx status in 10 seconds."),
        max_length=500,
        widget=forms.URLInput({"placeholder": "https://"}),
    )
