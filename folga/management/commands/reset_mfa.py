from argparse import ArgumentParser
from typing import Any

from flex import commands
from flex.access.roles import SYSTEM
from folga.mfa.operations import reset_mfa


class Command(commands.Command):
    help = "Remove a person's authenticator app and recovery codes, so that they set up new ones."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("email", help="the address with which they sign in")

    def handle(self, *args: Any, email: str, **options: Any) -> None:
        reset_mfa(email=email.strip(), by=SYSTEM)
        self.stdout.write(f"{email} can now sign in with the password, and set up a new app.")
