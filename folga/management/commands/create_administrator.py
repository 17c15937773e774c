from argparse import ArgumentParser
from typing import Any

from allauth.account.adapter import get_adapter
from allauth.account.forms import default_token_generator
from allauth.account.models import EmailAddress
from allauth.account.utils import user_pk_to_url_str
from django.contrib.auth.models import User
from django.core.exceptions import ValidationError
from django.core.management.base import CommandError
from django.core.validators import validate_email
from django.db import transaction
from django.urls import reverse

from flex.access.operations import appoint_administrator
from flex.commands import Command as BaseCommand
from flex.notifications.letters import absolute

LONGEST_ADDRESS = 254


class Command(BaseCommand):
    help = "Make someone a market administrator, and print a link that sets their password."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("email", help="the address with which they will sign in")
        parser.add_argument("--json", action="store_true", help="print JSON instead of text")

    def handle(self, *args: Any, **options: Any) -> None:
        address = _checked(options["email"].strip().lower())
        with transaction.atomic():
            user = _account_for(address)
            appoint_administrator(user=user)
        link = None if user.has_usable_password() else _password_link(user)
        if options["json"]:
            self.print_json({"email": address, "password_link": link})
            return
        self.stdout.write(f"{address} is a market administrator.")
        if link:
            self.stdout.write(f"This link sets the password, once, within 3 hours:\n{link}")


def _checked(address: str) -> str:
    try:
        validate_email(address)
    except ValidationError:
        raise CommandError(f"“{address}” is not an e-mail address.") from None
    if len(address) > LONGEST_ADDRESS:
        raise CommandError(f"An e-mail address has at most {LONGEST_ADDRESS} characters.")
    return address


def _account_for(address: str) -> User:
    if confirmed := EmailAddress.objects.filter(email=address, verified=True).first():
        return confirmed.user
    user = User.objects.filter(email__iexact=address).first() or User(email=address)
    # Whoever signed up with an address and never confirmed it may not be its owner.
    user.set_unusable_password()
    get_adapter().populate_username(None, user)
    user.save()
    EmailAddress.objects.filter(user=user).delete()
    EmailAddress.objects.create(user=user, email=address, verified=True, primary=True)
    return user


def _password_link(user: User) -> str:
    key = {"uidb36": user_pk_to_url_str(user), "key": default_token_generator.make_token(user)}
    return absolute(reverse("account_reset_password_from_key", kwargs=key))
