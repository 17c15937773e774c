"""When a review still holds, and why a result changed."""

from collections.abc import Iterator
from dataclasses import replace

from flex.errors import Message, gettext_noop
from settlement.payments.rules.outcomes import InstructionOutcome

_BY_QUARTER_HOUR = {
    "measured_w": gettext_noop("Meter readings were corrected."),
    "baseline_w": gettext_noop("The data behind the baseline changed."),
    "forfeited": gettext_noop("Market programmes changed whether the day is forfeited."),
}


def review_holds(*, reviewed: InstructionOutcome, current: InstructionOutcome) -> bool:
    """Tell whether nothing but the decision itself has changed."""
    return replace(reviewed, withheld=current.withheld) == current


def causes_of_change(before: InstructionOutcome, after: InstructionOutcome) -> tuple[Message, ...]:
    return tuple(map(Message, _causes(before, after)))


def _causes(before: InstructionOutcome, after: InstructionOutcome) -> Iterator[str]:
    def differs(name: str) -> bool:
        old, new = ([getattr(q, name) for q in one.quarter_hours] for one in (before, after))
        return old != new

    if after.withheld and not before.withheld:
        yield gettext_noop("The payment was withheld.")
    if before.withheld and not after.withheld:
        yield gettext_noop("The withholding was lifted.")
    if before.utilisation_price != after.utilisation_price:
        yield gettext_noop("The contract’s terms were corrected.")
    if before.parameters != after.parameters:
        yield gettext_noop("A parameter of the regulation was amended.")
    if before.excluded_cpes != after.excluded_cpes:
        yield gettext_noop("The assets that are left out changed.")
    elif before.pending or after.pending:
        return
    elif differs("quarter") or differs("instructed_w"):
        yield gettext_noop("The record of the instruction was corrected.")
    else:
        yield from (text for name, text in _BY_QUARTER_HOUR.items() if differs(name))
