"""allauth's forms, in the portal's words."""

from typing import Any

from allauth.account import forms
from allauth.account.models import EmailAddress
from django.utils.translation import gettext_lazy as _

_LABELS = {
    "login": _("E-mail address"),
    "email": _("E-mail address"),
    "password": _("Password"),
    "oldpassword": _("Current password"),
    "password1": _("New password"),
    "password2": _("Repeat the password"),
}
_ADVICE = _("At least 12 characters. A few unrelated words make a good one.")


class _Worded:
    fields: dict[str, Any]

    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        for name in self.fields.keys() & _LABELS.keys():
            field = self.fields[name]
            field.label = _LABELS[name]
            field.help_text = _ADVICE if name == "password1" else ""
            field.widget.attrs.pop("placeholder", None)


class SignupForm(_Worded, forms.SignupForm):
    def validate_unique_email(self, value: str) -> str:
        """Another account's unconfirmed change to this address must not keep its owner out."""
        EmailAddress.objects.filter(email=value, verified=False, primary=False).delete()
        return super().validate_unique_email(value)


class LoginForm(_Worded, forms.LoginForm):
    pass


class AddEmailForm(_Worded, forms.AddEmailForm):
    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        self.fields["email"].label = _("New e-mail address")


class ChangePasswordForm(_Worded, forms.ChangePasswordForm):
    pass


class ResetPasswordForm(_Worded, forms.ResetPasswordForm):
    pass


class ResetPasswordKeyForm(_Worded, forms.ResetPasswordKeyForm):
    pass


class ReauthenticateForm(_Worded, forms.ReauthenticateForm):
    pass
