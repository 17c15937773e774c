"""The quarter-hour table: what was delivered, and why it was valued as it was."""

import math
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from enum import StrEnum
from fractions import Fraction

from flex.calendar.rules import day_of
from flex.numbers import rounded
from flex.parameters.rules import SettlementParameters
from settlement.payments.rules.outcomes import InstructionOutcome, QuarterHour


class Valuation(StrEnum):
    WITHIN = "within"
    ABOVE = "above"
    BELOW = "below"
    FORFEITED = "forfeited"


@dataclass(frozen=True)
class QuarterRow:
    stored: QuarterHour
    baseline_w: int
    measured_w: int
    """Both with the page's sign."""
    percent: Decimal
    valuation: Valuation

    @property
    def day(self) -> date:
        return day_of(self.stored.quarter)

    @property
    def wrong_way(self) -> bool:
        return self.stored.delivered_wh < 0


def shown_sign(outcome: InstructionOutcome) -> int:
    """Return −1 for a unit that mostly injects, so that its injection is shown as positive."""
    return -1 if sum(row.baseline_w + row.measured_w for row in outcome.quarter_hours) < 0 else 1


def quarter_rows(outcome: InstructionOutcome) -> list[QuarterRow]:
    sign = shown_sign(outcome)
    return [_row(stored, sign, outcome.parameters) for stored in outcome.quarter_hours]


def _row(stored: QuarterHour, sign: int, parameters: SettlementParameters) -> QuarterRow:
    percent = Fraction(100 * stored.achieved_wh, max(stored.target_wh, 1))
    # A share outside the band is rounded away from it, so that it never reads as its edge.
    if percent < parameters.lower_band_percent:
        valuation, tenths = Valuation.BELOW, math.floor(10 * percent)
    elif percent > parameters.upper_band_percent:
        valuation, tenths = Valuation.ABOVE, math.ceil(10 * percent)
    else:
        valuation, tenths = Valuation.WITHIN, rounded(10 * percent)
    return QuarterRow(
        stored=stored,
        baseline_w=sign * stored.baseline_w,
        measured_w=sign * stored.measured_w,
        percent=Decimal(tenths).scaleb(-1),
        valuation=Valuation.FORFEITED if stored.forfeited else valuation,
    )
