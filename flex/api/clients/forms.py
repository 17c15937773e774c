from typing import Any

from django import forms
from django.utils.html import format_html
from django.utils.translation import gettext_lazy as _

from flex.api.scopes import Scope, scopes_open_to


class ClientForm(forms.Form):
    name = forms.CharField(
        label=_("Name"), max_length=100, help_text=_("The system that will use this client.")
    )
    scopes = forms.TypedMultipleChoiceField(
        label=_("What it may do"),
        coerce=Scope,
        widget=forms.CheckboxSelectMultiple,
        help_text=_("Give it only what it needs. To change this later, create another client."),
    )

    def __init__(self, *args: Any, provider: bool) -> None:
        super().__init__(*args)
        self.fields["scopes"].choices = [  # type: ignore[attr-defined]
            (scope.value, format_html("<span>{} <code>{}</code></span>", scope.label, scope.value))
            for scope in scopes_open_to(provider=provider)
        ]
