"""A year's performance report over 100,000 instructions, beside fetching their results."""

from collections.abc import Iterator
from datetime import UTC, date, datetime, timedelta

from benchmarks.harness import Row, print_rows, scratch_database, timed
from flex.calendar.rules import Days

UNITS, DAYS = 400, 250
YEAR = Days(date(2026, 1, 1), date(2026, 12, 31))
FIRST = datetime(2026, 1, 1, 18, tzinfo=UTC)
HOUR = timedelta(hours=1)


def fill() -> None:
    """Store one instruction, its result and a day of availability for each unit and day."""
    from flex.providers.models import Provider
    from settlement.payments.models import DayResult, InstructionResult
    from settlement.runs.models import Run
    from settlement.totals.operations import rewrite_totals
    from tenders.contracts.models import Contract
    from tenders.dispatch.models import Instruction

    provider = Provider.objects.create(name="Synthetic")
    run = Run.objects.create(started_at=FIRST)
    terms = {"product": "secure", "direction": "up", "status": "in_force", "flexible_w": 100_000}
    terms |= {"availability_price": 10, "utilisation_price": 300}
    terms |= {"first_day": YEAR.first, "last_day": YEAR.last, "provider": provider}
    starts = [FIRST + timedelta(days=number * 365 // DAYS) for number in range(DAYS)]
    for number in range(UNITS):
        unit = Contract.objects.create(code=f"U{number}", **terms)
        calls = Instruction.objects.bulk_create(
            Instruction(
                contract=unit,
                code=f"I{start:%j}",
                kind="service",
                start=start,
                end=start + HOUR,
                issued_at=start - 2 * HOUR,
                acknowledged_at=start - HOUR,
                power_w=100_000,
            )
            for start in starts
        )
        both = {"contract": unit, "run": run, "version": 1}
        energy = dict.fromkeys(("set_wh", "target_wh", "delivered_wh"), 100_000)
        InstructionResult.objects.bulk_create(
            InstructionResult(
                instruction=call,
                instruction_version=1,
                day=call.start.date(),
                reads_from=call.start.date(),
                status="settled",
                cents=3000,
                delay_quarters=0,
                explanation="x" * 2000,
                **both | energy,
            )
            for call in calls
        )
        hours = {"window_quarters": 12, "paid_quarters": 12, "forfeited": False}
        price = {"flexible_w": 100_000, "price_millionths": 10_000_000}
        DayResult.objects.bulk_create(
            DayResult(day=start.date(), explanation="x" * 160, **both | hours | price)
            for start in starts
        )
    rewrite_totals(DayResult.objects.values_list("contract", "day"))


def measure() -> Iterator[Row]:
    from settlement.payments.models import DayResult, InstructionResult
    from settlement.reports import open_data, queries
    from settlement.reports.rules import Tally

    def report() -> None:
        total = Tally.of(row.tally for row in queries.unit_months(queries.in_force(), YEAR))
        assert total.cents == UNITS * DAYS * (3000 + 300)

    floor = timed(lambda: [list(m.objects.values_list()) for m in (InstructionResult, DayResult)])
    works = {
        "Performance report": report,
        "Public totals": lambda: open_data.zone_months(2026, date(2027, 1, 1)),
    }
    for name, work in works.items():
        seconds = timed(work, repeats=2)
        yield Row(
            f"{name}, {UNITS * DAYS:,} instructions",
            f"{seconds:.2f} s",
            f"fetching the results: {floor:.2f} s",
            f"{seconds / floor:.2f}×",
            "under 2 s",
        )


if __name__ == "__main__":
    with scratch_database() as scratch:
        scratch.set_up_django()
        fill()
        print_rows(measure())
