import hashlib
from pathlib import Path
from typing import Any

from django.core.management.base import CommandError, CommandParser
from django.utils import timezone

from flex import commands
from settlement.cases.arguments import add_days, asked_days
from settlement.evidence.queries import evidence_for, evidence_zip
from tenders.contracts.models import Contract


class Command(commands.Command):
    help = "Write one unit's evidence as a case that `recompute` settles."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("--unit", required=True, metavar="ID", help="as `settle` prints it")
        add_days(parser, required=True)
        parser.add_argument("file", type=Path, metavar="FILE.zip")
        parser.add_argument("--json", action="store_true", help="print the checksum as JSON")

    def handle(self, *args: Any, **options: Any) -> None:
        days = asked_days(options["first"], options["last"])
        contract = Contract.objects.filter(code=options["unit"]).first()
        if contract is None:
            raise CommandError(f"--unit: there is no unit {options['unit']!r}.")
        ((_, evidence),) = evidence_for([contract], days, now=timezone.now())
        content, path = evidence_zip(evidence), options["file"]
        try:
            path.write_bytes(content)
        except OSError as error:
            raise CommandError(f"{path}: {error.strerror}") from error
        checksum = hashlib.sha256(content).hexdigest()
        if options["json"]:
            self.print_json({"file": str(path), "sha256": checksum})
        else:
            self.stdout.write(f"{checksum}  {path}")
