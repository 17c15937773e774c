from typing import Any

from allauth.mfa.base import forms as base
from allauth.mfa.totp import forms as totp
from django import forms
from django.utils.translation import gettext_lazy as _


class _Worded:
    fields: dict[str, Any]

    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        code = self.fields["code"]
        code.label = _("Verification code")
        code.widget.attrs = {"autocomplete": "one-time-code", "inputmode": "numeric"}


class AuthenticateForm(_Worded, base.AuthenticateForm):
    pass


class ReauthenticateForm(_Worded, base.ReauthenticateForm):
    pass


class ActivateForm(_Worded, totp.ActivateTOTPForm):
    pass


class ResetForm(forms.Form):
    email = forms.EmailField(label=_("E-mail address"))
