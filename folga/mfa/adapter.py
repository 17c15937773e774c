from base64 import urlsafe_b64encode

from allauth.mfa.adapter import DefaultMFAAdapter
from cryptography.fernet import Fernet, InvalidToken, MultiFernet
from django.conf import settings
from django.utils.crypto import salted_hmac
from django.utils.translation import gettext_lazy as _


class MfaAdapter(DefaultMFAAdapter):
    """Keeps secrets encrypted, so that a copy of the database makes no codes."""

    error_messages = {
        **DefaultMFAAdapter.error_messages,
        "incorrect_code": _("That code is wrong, or was already used."),
        "unreadable": _("Your codes cannot be checked. Ask a market administrator to reset them."),
    }

    def get_totp_issuer(self) -> str:
        return settings.FOLGA_OPERATOR_NAME or "Folga"

    def encrypt(self, text: str) -> str:
        return _cipher().encrypt(text.encode()).decode()

    def decrypt(self, encrypted_text: str) -> str:
        try:
            return _cipher().decrypt(encrypted_text).decode()
        except InvalidToken:
            raise self.validation_error("unreadable") from None


def _cipher() -> MultiFernet:
    secrets = [settings.SECRET_KEY, *settings.SECRET_KEY_FALLBACKS]
    keys = [salted_hmac("folga.mfa", "key", secret, algorithm="sha256") for secret in secrets]
    return MultiFernet(Fernet(urlsafe_b64encode(key.digest())) for key in keys)
