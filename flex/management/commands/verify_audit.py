import re
from argparse import ArgumentParser
from typing import Any

from django.core.management.base import CommandError
from django.db import connection

from flex import commands
from flex.audit import chain, triggers
from flex.audit.models import AuditEntry

_FAULTS_SHOWN = 10


class Command(commands.Command):
    help = "Check that no entry of the audit trail was changed, removed or inserted."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("--head", help="a head printed earlier, which the chain must hold")
        parser.add_argument(
            "--no-key", action="store_true", help="check the chain alone, without SECRET_KEY"
        )
        parser.add_argument("--json", action="store_true", help="print JSON instead of text")

    def handle(self, *args: Any, **options: Any) -> None:
        kept = None if options["head"] is None else _head(options["head"])
        chain.link_entries(AuditEntry.objects.all())
        head = chain.head()
        faults = list(chain.faults(until=head, kept=kept, signatures=not options["no_key"]))
        if not triggers.are_installed(connection):
            self.warn("The triggers that keep the trail append-only are missing or disabled.")
        if options["json"]:
            found = {"entries": head.position, "head": None if faults else str(head)}
            self.print_json({**found, "faults": faults})
        elif not faults:
            self.stdout.write(f"The audit trail is whole. Entries: {head.position}.")
            self.stdout.write(f"Keep this head elsewhere, and give it next time as --head:\n{head}")
        if faults:
            lines = [*map(str, faults[:_FAULTS_SHOWN]), f"Faults in all: {len(faults)}."]
            raise CommandError("\n".join(lines))


def _head(text: str) -> chain.Head:
    if not (parts := re.fullmatch(r"([0-9]{1,18}):([0-9a-f]{64})", text.strip().lower())):
        raise CommandError("A head is a number, a colon and 64 hexadecimal digits.")
    return chain.Head(int(parts[1]), parts[2])
