"""A note's deadlines, and where it stands (Proc. 21 §7)."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass
from datetime import date
from enum import StrEnum
from typing import Any, Self

from flex.calendar.rules import Days
from flex.parameters.rules import ReserveParameters
from settlement.reserves.rules import deadlines


@dataclass(frozen=True)
class Deadlines:
    """Each is the last day that is still in time."""

    issue_by: date
    contest_by: date
    correct_by: date

    @classmethod
    def of(cls, month: date, *, issued_on: date, values: ReserveParameters) -> Self:
        return cls(
            deadlines.issue_by(Days.month_of(month), values),
            deadlines.contest_by(issued_on, values),
            deadlines.correct_by(issued_on, values),
        )

    @classmethod
    def read(cls, details: Mapping[str, Any]) -> Self:
        names = ("issue_by", "contest_by", "correct_by")
        return cls(*(date.fromisoformat(details[name]) for name in names))

    def written(self) -> dict[str, str]:
        return {name: day.isoformat() for name, day in vars(self).items()}


class Reason(StrEnum):
    """Why a note is provisional."""

    PENDING = "pending"
    ESTIMATED = "estimated"
    CHANGED = "changed"
    CLAIM = "claim"


class Acceptance(StrEnum):
    AWAITED = "awaited"
    ACCEPTED = "accepted"
    CONTESTED = "contested"


def provisional_because(found: Collection[Reason], *, due: Deadlines, today: date) -> list[Reason]:
    """Once the month can no longer be corrected, only an undecided claim is left to wait for."""
    holding = {*found} if today <= due.correct_by else {Reason.CLAIM} & {*found}
    return [reason for reason in Reason if reason in holding]


def acceptance(open_claims: Collection[date], *, due: Deadlines, today: date) -> Acceptance:
    """Silence accepts a note, and a late claim does not undo that."""
    if any(made_on <= due.contest_by for made_on in open_claims):
        return Acceptance.CONTESTED
    return Acceptance.AWAITED if today <= due.contest_by else Acceptance.ACCEPTED
