from argparse import ArgumentParser
from dataclasses import asdict
from typing import Any

from django.core.management import CommandError
from django.utils import timezone

from flex.commands import Command as BaseCommand
from folga.demo import ON_A_REAL_SITE, build_demo, is_real_site


class Command(BaseCommand):
    help = "Fill an empty database with a synthetic market, and print its sign-ins."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("--json", action="store_true", help="print JSON instead of a table")

    def handle(self, *args: Any, **options: Any) -> None:
        if is_real_site():
            raise CommandError(ON_A_REAL_SITE)
        demo = build_demo(timezone.now())
        accounts = [asdict(account) for account in demo.accounts]
        api_clients = [asdict(client) for client in demo.api_clients]
        operators = [asdict(client) for client in demo.operator_api_clients]
        if options["json"]:
            clients = {"api_clients": api_clients, "operator_api_clients": operators}
            self.print_json({"accounts": accounts, **clients})
            return
        self.stdout.write("The synthetic demo is ready. Its passwords are shown only this once.")
        for rows in filter(None, (accounts, api_clients + operators)):
            self._print_table(rows)

    def _print_table(self, rows: list[dict[str, str | None]]) -> None:
        # Plain padding, so that a narrow terminal never cuts a password short.
        lines = [[name.upper() for name in rows[0]], *([v or "" for v in r.values()] for r in rows)]
        widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
        self.stdout.write("")
        for line in lines:
            self.stdout.write("  ".join(map(str.ljust, line, widths)).rstrip())
