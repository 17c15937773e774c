from typing import Any

from django.contrib.auth import get_user_model
from django.core.management.base import CommandError, CommandParser
from django.utils import timezone

from flex import commands
from flex.access.roles import Role
from flex.notifications.queries import staff_with
from settlement.statements.kinds import kind_of, offered_codes
from settlement.statements.operations import prepare_month
from settlement.statements.queries import month_to_close


class Command(commands.Command):
    help = "Prepare the next month's statements, for approval in the portal."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("--by", required=True, metavar="USER", help="a settlement officer")
        parser.add_argument("--kind", choices=offered_codes(), default=offered_codes()[0])

    def handle(self, *args: Any, **options: Any) -> None:
        named = {get_user_model().USERNAME_FIELD: options["by"]}
        officer = staff_with(Role.SETTLER).filter(**named).first()
        if officer is None:
            raise CommandError(f"--by: there is no settlement officer {options['by']!r}.")
        kind, now = kind_of(options["kind"]), timezone.now()
        if (month := month_to_close(kind, now)) is None:
            raise CommandError("There is no month to close.")
        closing = prepare_month(kind=kind, month=month, now=now, by=officer)
        self.stdout.write(f"Statements prepared for {month:%Y-%m}: {closing.statements.count()}")
