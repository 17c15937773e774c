"""A test as the contract's page shows it."""

from dataclasses import dataclass
from datetime import datetime

from django.utils.translation import gettext as _

from tenders.contracts.progress import Trial
from tenders.qualification.rules import Standing

Badge = tuple[str, str]
"""A Bootstrap colour, and the words that say the same."""


@dataclass(frozen=True)
class TrialCard:
    test: Trial
    now: datetime

    @property
    def badge(self) -> Badge:
        instruction = self.test.instruction
        if self.test.standing is not Standing.SCHEDULED:
            return {
                Standing.PASSED: ("success", "✓ " + _("Test passed")),
                Standing.FAILED: ("danger", "✗ " + _("Test failed")),
                Standing.INCONCLUSIVE: ("warning", _("Inconclusive")),
                Standing.AWAITING_DATA: ("warning", _("Waiting for data")),
                Standing.CANCELLED: ("light", _("Test cancelled")),
            }[self.test.standing]
        if instruction.declined:
            return "danger", _("Test declined")
        if instruction.end <= self.now:
            return "warning", _("Waiting for its verdict")
        return "info", _("Test accepted") if instruction.acknowledged_at else _("Not yet accepted")

    @property
    def has_result(self) -> bool:
        return self.test.standing not in (Standing.SCHEDULED, Standing.CANCELLED)

    @property
    def can_be_cancelled(self) -> bool:
        return self.test.is_ahead(self.now) and self.now < self.test.instruction.start

    @property
    def can_be_judged(self) -> bool:
        return not self.test.instruction.cancelled and self.test.instruction.end <= self.now

    @property
    def criteria(self) -> list[tuple[str, str, Badge]]:
        names = {
            "a": _("Acknowledged by the start"),
            "b": _("Delivered in time"),
            "c": _("Held to the end"),
            "d": _("Shown by real readings"),
            "e": _("Within the tolerance"),
            "f": _("Reactive power in bounds"),
        }
        return [(letter, name, self._outcome(letter)) for letter, name in names.items()]

    def _outcome(self, letter: str) -> Badge:
        judged = self.test.record.criteria if self.test.record else {}
        if letter not in judged:
            return "light", _("Not judged")
        if judged[letter] is not None:
            return (
                ("success", "✓ " + _("Met")) if judged[letter] else ("danger", "✗ " + _("Not met"))
            )
        if self.test.instruction.waiver_reason:
            return "secondary", _("Waived")
        return "warning", "? " + _("Unknown")
