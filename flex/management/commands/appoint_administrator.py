from argparse import ArgumentParser
from typing import Any

from django.contrib.auth import get_user_model
from django.core.management import CommandError

from flex import commands
from flex.access.operations import appoint_administrator


class Command(commands.Command):
    help = "Make an existing user of a host project a market administrator."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("name", help="the name with which they sign in")

    def handle(self, *args: Any, name: str, **options: Any) -> None:
        model = get_user_model()
        user = model._default_manager.filter(**{model.USERNAME_FIELD: name}).first()
        if user is None:
            raise CommandError(f"No user has the {model.USERNAME_FIELD} “{name}”.")
        appoint_administrator(user=user)
        self.stdout.write(f"{name} is a market administrator.")
