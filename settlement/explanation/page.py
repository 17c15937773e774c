"""All that the explanation's templates show of one result."""

from dataclasses import dataclass, replace
from decimal import Decimal
from functools import cached_property
from typing import Any

from flex.assets.rights import Sight
from flex.assets.rules import Direction
from flex.calendar.rules import Period
from settlement.explanation import wording
from settlement.explanation.chart import instruction_figure
from settlement.explanation.parts import PartPage
from settlement.explanation.quarters import QuarterRow, quarter_rows, shown_sign
from settlement.explanation.spans import dated_spans
from settlement.payments.models import InstructionResult
from settlement.payments.rules.outcomes import InstructionOutcome
from tenders.dispatch.models import InstructionState

MOST_PARTS_IN_FULL = 5


@dataclass(frozen=True)
class Explanation:
    """A stored result, for `chart.html`, `verdict.html` and the other partials."""

    result: InstructionResult
    for_staff: bool = False
    """Only staff are told which plants were the neighbours."""

    @property
    def outcome(self) -> InstructionOutcome:
        return self.result.outcome

    @cached_property
    def state(self) -> InstructionState:
        """Return the instruction as it stood when this result was worked out."""
        instruction = self.result.instruction
        if instruction.version == self.result.instruction_version:
            return instruction
        return instruction.versions.get(number=self.result.instruction_version)

    @cached_property
    def _names(self) -> dict[str, str]:
        return dict(self.result.instruction.contract.assets.values_list("cpe", "name"))

    @cached_property
    def _sight(self) -> Sight:
        provider_id = self.result.instruction.contract.provider_id
        return Sight() if self.for_staff else Sight.of_provider(provider_id, self._names)

    @cached_property
    def barred_cpes(self) -> list[str]:
        """Return the meters whose readings around the activation are not the reader's to see."""
        baseline, rows = self.outcome.baseline, self.outcome.quarter_hours
        if baseline is None:
            return []
        before = rows[0].quarter - len(self.outcome.measured_before_w)
        shown = Period(min([before, *baseline.adjustment_quarters]), rows[-1].quarter + 1)
        return self._sight.lacking((cpe for p in baseline.parts for cpe in p.cpes), shown.days)

    @cached_property
    def sign(self) -> int:
        return shown_sign(self.outcome)

    @cached_property
    def rows(self) -> list[QuarterRow]:
        return quarter_rows(self.outcome)

    @property
    def counted(self) -> int:
        return sum(bool(row.valued_wh) for row in self.outcome.quarter_hours)

    @property
    def target_wh(self) -> int:
        return sum(row.target_wh for row in self.outcome.quarter_hours)

    @property
    def set_mwh(self) -> Decimal:
        return Decimal(self.outcome.set_wh).scaleb(-6)

    @property
    def adjustment_w(self) -> int:
        return self.sign * self.outcome.baseline.adjustment_w if self.outcome.baseline else 0

    @property
    def adjustment_period(self) -> str:
        baseline = self.outcome.baseline
        return dated_spans(baseline.adjustment_quarters) if baseline else ""

    @property
    def direction(self) -> Direction:
        return Direction(self.result.instruction.contract.direction)

    @property
    def request(self) -> str:
        powers_w = [row.instructed_w for row in self.outcome.quarter_hours]
        if not powers_w:
            return request_of(self.state, self.direction)
        return wording.request_text(self.direction, sign=self.sign, powers_w=powers_w)

    @property
    def figure(self) -> dict[str, Any]:
        return instruction_figure(self.outcome, self.direction)

    @property
    def flags(self) -> list[wording.Note]:
        return wording.flag_notes(self.outcome)

    @property
    def criteria(self) -> list[wording.Criterion]:
        return wording.criteria(self.outcome)

    @property
    def reactive_rows(self) -> list[tuple[int, int]]:
        """Return Q in each quarter-hour, from the one before the start."""
        reactive = self.outcome.reactive
        if reactive is None or reactive.before_var is None:
            return []
        first = self.outcome.quarter_hours[0].quarter - 1
        return list(enumerate((reactive.before_var, *reactive.during_var), first))

    @property
    def reason(self) -> str:
        return str(wording.REASONS[self.outcome.pending.reason]) if self.outcome.pending else ""

    @property
    def remedy(self) -> str:
        return str(wording.REMEDIES[self.outcome.pending.reason]) if self.outcome.pending else ""

    @property
    def lacks(self) -> list[tuple[str, str]]:
        if (pending := self.outcome.pending) is None:
            return []
        return [(lack.cpe, wording.lack_text(pending.reason, lack)) for lack in pending.lacks]

    @cached_property
    def parts(self) -> list[PartPage]:
        baseline, rows = self.outcome.baseline, self.outcome.quarter_hours
        if baseline is None:
            return []
        return [
            PartPage(
                part,
                number=number,
                period=Period(rows[0].quarter, rows[-1].quarter + 1),
                adjustment_quarters=baseline.adjustment_quarters,
                sign=self.sign,
                asset_names=self._names,
                names_neighbours=self.for_staff,
                sight=self._sight,
            )
            for number, part in enumerate(baseline.parts, 1)
        ]

    @property
    def visible_outcome(self) -> InstructionOutcome:
        """Return the outcome without the history days that are not the reader's to see."""
        if (baseline := self.outcome.baseline) is None:
            return self.outcome
        parts = tuple(
            replace(part, days=tuple(one for one in part.days if one.day not in page.hidden_days))
            for part, page in zip(baseline.parts, self.parts, strict=True)
        )
        return replace(self.outcome, baseline=replace(baseline, parts=parts))

    @property
    def shows_parts_in_full(self) -> bool:
        return len(self.parts) <= MOST_PARTS_IN_FULL


def request_of(state: InstructionState, direction: Direction) -> str:
    powers_w = [state.power_w, *(power_w for _, power_w in state.changes)]
    return wording.request_text(direction, sign=None, powers_w=powers_w)
