"""What every management command shares."""

from pathlib import Path
from typing import TYPE_CHECKING, Any

from django.apps import apps
from django.conf import settings
from django.core.management.base import BaseCommand, CommandError
from django.db import connection
from django.db.migrations.recorder import MigrationRecorder
from django.db.utils import OperationalError
from pydantic_core import to_json

from flex.errors import Refusal

if TYPE_CHECKING:
    from rich.table import Table


class Command(BaseCommand):
    """A command that reports a refusal as one line on standard error, with no traceback."""

    requires_system_checks = []
    needs_database = True

    def execute(self, *args: Any, **options: Any) -> Any:
        try:
            if self.needs_database:
                _require_tables()
            return super().execute(*args, **options)
        except Refusal as refusal:
            raise CommandError(str(refusal)) from refusal
        except OperationalError as error:
            raise CommandError(f"The database cannot be used: {error}") from error

    def print_json(self, document: object) -> None:
        self.stdout.write(to_json(document, indent=1, ensure_ascii=True).decode())

    def print_table(self, table: "Table") -> None:
        from rich.console import Console  # Only some runs of some commands need it.

        console = Console(width=None if self.stdout.isatty() else 160)
        with console.capture() as captured:
            console.print(table)
        self.stdout.write(captured.get(), ending="")

    def warn(self, warning: object) -> None:
        self.stderr.write(f"Warning: {warning}", style_func=self.style.WARNING)


def _require_tables() -> None:
    # Comparing names spares each command the import of every migration.
    shipped = {
        (app.label, file.stem)
        for app in apps.get_app_configs()
        if app.name in ("flex", "tenders", "settlement")
        and app.label not in settings.MIGRATION_MODULES
        for file in Path(app.path).glob("migrations/[0-9]*.py")
    }
    if not shipped <= MigrationRecorder(connection).applied_migrations().keys():
        raise CommandError("The database is not up to date. Run the `migrate` command first.")
