"""allauth's e-mails, as messages of the stored queue in their recipient's language."""

from typing import Any
from urllib.parse import urlsplit

from django.contrib.auth.models import User
from django.utils.translation import get_language

from flex.errors import Message
from flex.notifications.operations import email
from flex.notifications.queries import languages_of

_CONFIRM = (
    Message("Confirm your e-mail address"),
    Message(
        "Open the link within 3 days to confirm that this address is yours. "
        "If you did not ask for this, ignore it."
    ),
    "activate_url",
)
_PASSWORD_CHANGED = (
    Message("Your password was changed"),
    Message("If it was not you, reset the password now and tell your administrator."),
    "",
)
_NOT_YOU = Message("If you did not ask for this, change your password now and tell the operator.")
_MAILS = {
    "totp_activated": (Message("Two-step verification was turned on"), _NOT_YOU, ""),
    "totp_deactivated": (Message("Two-step verification was turned off"), _NOT_YOU, ""),
    "recovery_codes_generated": (Message("New recovery codes were made"), _NOT_YOU, ""),
    "email_confirmation": _CONFIRM,
    "email_confirmation_signup": _CONFIRM,
    "password_changed": _PASSWORD_CHANGED,
    "password_reset": _PASSWORD_CHANGED,
    "password_reset_key": (
        Message("Choose a new password"),
        Message("The link works once, for 3 hours. If you did not ask for it, ignore it."),
        "password_reset_url",
    ),
    "account_already_exists": (
        Message("You already have an account"),
        Message(
            "Someone tried to create an account with this address. If it was you, sign in, "
            "or reset your password here."
        ),
        "password_reset_url",
    ),
    "email_changed": (
        Message("Your e-mail address was changed"),
        Message("Your account now uses another address. If it was not you, tell the operator."),
        "",
    ),
}
"""By allauth's name: the subject, the body, and the key of the link in its context."""


def send_account_mail(name: str, address: str, context: dict[str, Any]) -> bool:
    """Queue one of allauth's e-mails, or tell that it has no wording here."""
    if name not in _MAILS:
        return False
    subject, body, link = _MAILS[name]
    user = context.get("user") or User.objects.filter(email__iexact=address).first()
    chosen = languages_of([user.pk]).get(user.pk) if user else None
    # Only the path: the site's address comes from the settings, never from the request.
    path = urlsplit(context[link]).path if link else ""
    email(address, subject=subject, body=body, url=path, language=chosen or get_language())
    return True
