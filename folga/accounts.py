"""How people sign up and sign in to the stand-alone site."""

from typing import Any

from allauth.account.adapter import DefaultAccountAdapter
from allauth.account.models import EmailAddress
from django.contrib.auth.models import User
from django.db import transaction
from django.http import HttpRequest
from django.urls import reverse

from flex.audit.operations import audit
from folga.account_mail import send_account_mail
from folga.throttling import client_address

LONGEST_USERNAME = 150


class AccountAdapter(DefaultAccountAdapter):
    def get_password_change_redirect_url(self, request: HttpRequest) -> str:
        return reverse("flex:home")

    def get_client_ip(self, request: HttpRequest) -> str:
        return client_address(request)

    def _get_login_attempts_cache_key(self, request: HttpRequest, **credentials: Any) -> str:
        """allauth's key holds the Host header, whose port a guesser could change at each try."""
        return credentials.get("email", credentials.get("username", "")).lower()

    def populate_username(self, request: HttpRequest | None, user: Any) -> None:
        """Name an account by its address, so that commands such as `changepassword` take that."""
        is_taken = User.objects.filter(username=user.email).exclude(pk=user.pk).exists()
        if is_taken or len(user.email) > LONGEST_USERNAME:
            user.username = self.generate_unique_username(["user"])
        else:
            user.username = user.email

    @transaction.atomic
    def save_user(self, request: HttpRequest, user: Any, form: Any, commit: bool = True) -> Any:
        user = super().save_user(request, user, form)
        # The time for which personal data is kept runs from a person's last entry.
        audit("access.signed_up", by=user, subject=user, user=str(user.pk))
        return user

    def confirm_email(self, request: HttpRequest, email_address: EmailAddress) -> bool:
        if not super().confirm_email(request, email_address):
            return False
        user = email_address.user
        self.populate_username(request, user)
        user.save(update_fields=["username"])
        audit("access.address_confirmed", by=user, subject=user, user=str(user.pk))
        return True

    def send_password_reset_mail(self, user: Any, email: str, context: dict[str, Any]) -> None:
        """A new address that is not yet confirmed may be a stranger's, so it opens nothing."""
        if email.lower() == user.email.lower():
            super().send_password_reset_mail(user, email, context)

    def send_mail(self, template_prefix: str, email: str, context: dict[str, Any]) -> None:
        if not send_account_mail(template_prefix.rpartition("/")[2], email, context):
            super().send_mail(template_prefix, email, context)
