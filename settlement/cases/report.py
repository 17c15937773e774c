"""Results as `recompute` and `settle` print them."""

from collections.abc import Iterable
from functools import lru_cache
from typing import TYPE_CHECKING, Any

from flex.calendar.rules import start_of, utc_text
from flex.numbers import euros, kilo
from settlement.payments.rules.outcomes import InstructionOutcome, QuarterHour
from settlement.payments.rules.totals import UnitTotals

if TYPE_CHECKING:
    from rich.table import Table


def result_document(totals: Iterable[UnitTotals]) -> dict[str, Any]:
    """Keep only what is printed of each unit, so that `totals` may come a few at a time."""
    units, cents = [], 0
    for unit in totals:
        availability, utilisation = unit.availability_cents, unit.utilisation_cents
        units.append(_unit(unit, availability, utilisation))
        cents += availability + utilisation
    return {"units": sorted(units, key=lambda unit: unit["id"]), "total_eur": str(euros(cents))}


def _unit(unit: UnitTotals, availability: int, utilisation: int) -> dict[str, Any]:
    return {
        "id": unit.code,
        "availability_hours": str(unit.availability_hours),
        "availability_eur": str(euros(availability)),
        "utilisation_eur": str(euros(utilisation)),
        "total_eur": str(euros(availability + utilisation)),
        "forfeited_days": [day.isoformat() for day in unit.forfeited_days],
        "instructions": [instruction_document(one) for one in unit.instructions],
    }


def instruction_document(outcome: InstructionOutcome) -> dict[str, Any]:
    document = {
        "id": outcome.code,
        "status": outcome.status.value,
        "reason": outcome.pending.reason.value if outcome.pending else None,
        "set_wh": outcome.set_wh,
        "eur": str(euros(outcome.cents)),
        "flags": [flag.value for flag in outcome.flags],
        "quarter_hours": [_quarter_hour(row) for row in outcome.quarter_hours],
    }
    if test := outcome.qualification:
        document |= {"verdict": test.verdict.value, "failed": test.failed}
    return document


def _quarter_hour(row: QuarterHour) -> dict[str, Any]:
    return {
        "start": _start_text(row.quarter),
        "baseline_w": row.baseline_w,
        "measured_w": row.measured_w,
        "target_wh": row.target_wh,
        "achieved_wh": row.achieved_wh,
        "valued_wh": row.valued_wh,
    }


@lru_cache(maxsize=4096)
def _start_text(quarter: int) -> str:
    return utc_text(start_of(quarter))


def result_table(totals: Iterable[UnitTotals]) -> "Table":
    from rich.table import Column, Table  # Printing JSON does not need them.
    from rich.text import Text

    units = sorted(totals, key=lambda unit: unit.code)
    table = Table(
        Column("Unit", "Total", overflow="fold"),
        Column("Item", overflow="fold"),
        Column("Day", no_wrap=True),
        Column("Quantity", justify="right", no_wrap=True),
        Column("€", str(euros(sum(u.cents for u in units))), justify="right", no_wrap=True),
        Column("Notes", overflow="fold"),
        show_footer=True,
    )
    for unit in units:
        lost = ", ".join(map(str, unit.forfeited_days))
        hours, amount = f"{unit.availability_hours} h", euros(unit.availability_cents)
        rows = [(unit.code, "availability", "", hours, amount, lost and f"forfeited: {lost}")]
        rows += [
            ("", one.code, str(one.day), f"{kilo(one.set_wh)} kWh", euros(one.cents), _notes(one))
            for one in unit.instructions
        ]
        for row in (*rows, ("", "total", "", "", euros(unit.cents), "")):
            table.add_row(*(Text(str(cell)) for cell in row))
        table.add_section()
    return table


def _notes(outcome: InstructionOutcome) -> str:
    notes = [] if outcome.baseline else [outcome.status.value]
    if outcome.pending:
        notes = [f"pending: {outcome.pending.reason}"]
    if test := outcome.qualification:
        notes.append(" ".join(["test", test.verdict, *test.failed]))
    return ", ".join([*notes, *["withheld"] * outcome.withheld, *outcome.flags])
