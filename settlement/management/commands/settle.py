from argparse import ArgumentTypeError
from datetime import date
from typing import Any

from django.core.management.base import CommandError, CommandParser
from django.utils import timezone

from flex.access.roles import SYSTEM
from flex.batches import batches, grouped
from flex.calendar.rules import ALL_DAYS, ONE_DAY, Days, day_at
from settlement.cases.printing import ResultCommand
from settlement.cases.schema import MOST_DAYS
from settlement.payments.queries import unit_totals
from settlement.payments.rules.totals import UnitTotals
from settlement.runs.models import Run, UnitProgress
from settlement.runs.operations import run_settlement


class Command(ResultCommand):
    help = "Do the daily job or, with --from and --to, work those days out again."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("--from", dest="first", type=_day, metavar="DAY")
        parser.add_argument("--to", dest="last", type=_day, metavar="DAY")
        super().add_arguments(parser)

    def handle(self, *args: Any, **options: Any) -> None:
        days = _asked_days(options["first"], options["last"])
        run = run_settlement(now=timezone.now(), days=days, by=SYSTEM)
        self.stderr.write(
            f"Run {run.pk}: units {run.units}, instructions {run.instructions}, "
            f"pending {run.pending}, new results {run.new_results}.",
            style_func=str,
        )
        self.print_totals(_totals(run), as_json=options["json"])
        if failures := run.failures.select_related("contract"):
            lines = [f"{one.contract or 'the run'}: {one.error}" for one in failures]
            raise CommandError("\n  ".join(["Not settled, so any earlier result stands:", *lines]))


def _day(text: str) -> date:
    try:
        if (day := date.fromisoformat(text)) in ALL_DAYS:
            return day
    except ValueError:
        pass
    raise ArgumentTypeError(f"{text!r} is not a day of this century, such as 2026-03-16")


def _asked_days(first: date | None, last: date | None) -> Days | None:
    if first is None and last is None:
        return None
    if first is None or last is None:
        raise CommandError("Give both --from and --to, or neither.")
    if not 0 < len(Days(first, last)) <= MOST_DAYS:
        raise CommandError(f"--to must be on --from, or less than {MOST_DAYS} days after it.")
    return Days(first, last)


def _totals(run: Run) -> list[UnitTotals]:
    """Return the days asked for; or else a case's own days, or yesterday's month up to today."""
    today = day_at(run.started_at)
    recent = Days((today - ONE_DAY).replace(day=1), today)
    units = UnitProgress.objects.select_related("contract")
    by_days = grouped((run.days or unit.case_days or recent, unit.contract) for unit in units)
    return [
        totals
        for days, contracts in by_days.items()
        for some in batches(contracts)
        for totals in unit_totals(some, days)
    ]
