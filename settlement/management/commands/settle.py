from collections.abc import Iterator
from typing import Any

from django.core.management.base import CommandError, CommandParser
from django.utils import timezone

from flex.access.roles import SYSTEM
from flex.batches import batches, grouped
from flex.calendar.rules import ONE_DAY, Days, day_at
from settlement.cases.arguments import add_days, asked_days
from settlement.cases.printing import ResultCommand
from settlement.payments.queries import unit_totals
from settlement.payments.rules.totals import UnitTotals
from settlement.runs.market_days import settle_market_days_in
from settlement.runs.models import Run, UnitProgress
from settlement.runs.operations import run_settlement

_UNITS_AT_ONCE = 200


class Command(ResultCommand):
    help = "Do the daily job or, with --from and --to, work those days out again."

    def add_arguments(self, parser: CommandParser) -> None:
        add_days(parser, required=False)
        super().add_arguments(parser)

    def handle(self, *args: Any, **options: Any) -> None:
        first, last = options["first"], options["last"]
        days = asked_days(first, last) if first or last else None
        run = run_settlement(now=timezone.now(), days=days, by=SYSTEM)
        self.stderr.write(
            f"Run {run.pk}: units {run.units}, instructions {run.instructions}, "
            f"pending {run.pending}, new results {run.new_results}.",
            style_func=str,
        )
        self.print_totals(_totals(run), as_json=options["json"])
        settle_market_days_in(run, now=timezone.now())
        failures = run.failures.select_related("contract")
        lines = [f"{one.contract or 'the run'}: {one.error}" for one in failures]
        if lines:
            raise CommandError("\n  ".join(["Not settled, so any earlier result stands:", *lines]))


def _totals(run: Run) -> Iterator[UnitTotals]:
    """Yield the days asked for; or else a case's own days, or yesterday's month up to today."""
    today = day_at(run.started_at)
    recent = Days((today - ONE_DAY).replace(day=1), today)
    units = UnitProgress.objects.select_related("contract")
    by_days = grouped((run.days or unit.case_days or recent, unit.contract) for unit in units)
    for days, contracts in by_days.items():
        for some in batches(contracts, _UNITS_AT_ONCE):
            yield from unit_totals(some, days)
