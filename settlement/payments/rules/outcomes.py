"""What settlement finds, with its explanation.

Results are stored as these classes' JSON, so a field that is added needs a default.
"""

from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from enum import StrEnum

from baseline.rules.explanation import Baseline, Pending
from baseline.rules.programme import Discrepancy
from flex.parameters.rules import SettlementParameters
from tenders.dispatch.rules import Kind


class Status(StrEnum):
    SETTLED = "settled"
    PENDING = "pending"
    DECLINED = "declined"


class Flag(StrEnum):
    WRONG_DIRECTION = "wrong_direction"
    LARGE_ADJUSTMENT = "large_adjustment"
    PROGRAMME_DISCREPANCY = "programme_discrepancy"
    REACTIVE = "reactive"
    ESTIMATED = "estimated"
    ADJUSTMENT_MOVED = "adjustment_moved"
    PER_ASSET = "per_asset"
    OLD_HISTORY = "old_history"


FLAGS_TO_REVIEW = frozenset({Flag.WRONG_DIRECTION, Flag.LARGE_ADJUSTMENT, Flag.OLD_HISTORY})


@dataclass(frozen=True)
class QuarterHour:
    quarter: int
    instructed_w: int
    baseline_w: int
    measured_w: int
    target_wh: int
    achieved_wh: int
    delivered_wh: int
    """Like `achieved_wh`, but negative if the unit moved the wrong way."""
    valued_wh: int
    estimated: bool
    forfeited: bool


@dataclass(frozen=True)
class Reactive:
    """Criterion f, with Q0 and each quarter-hour's Q. `holds` is None where it is unknown."""

    holds: bool | None
    before_var: int | None = None
    during_var: tuple[int, ...] = ()


class Verdict(StrEnum):
    PASSED = "passed"
    FAILED = "failed"
    INCONCLUSIVE = "inconclusive"


@dataclass(frozen=True)
class Qualification:
    verdict: Verdict
    criteria: dict[str, bool | None]
    """The letters that were judged, and whether each holds. Only f can be unknown."""

    @property
    def failed(self) -> list[str]:
        return sorted(k for k, holds in self.criteria.items() if holds is False and k != "d")


@dataclass(frozen=True)
class InstructionOutcome:
    code: str
    kind: Kind
    day: date
    status: Status
    utilisation_price: Decimal
    parameters: SettlementParameters
    excluded_cpes: tuple[str, ...] = ()
    pending: Pending | None = None
    baseline: Baseline | None = None
    quarter_hours: tuple[QuarterHour, ...] = ()
    measured_before_w: tuple[int | None, ...] = ()
    """The unit's power in the two hours before the start, for charts."""
    reactive: Reactive | None = None
    flags: tuple[Flag, ...] = ()
    set_wh: int = 0
    earned_cents: int = 0
    """The price times SET. A test or a withheld instruction is not paid it."""
    withheld: bool = False
    qualification: Qualification | None = None

    @property
    def cents(self) -> int:
        return self.earned_cents if self.kind is Kind.SERVICE and not self.withheld else 0

    @property
    def delay_quarters(self) -> int | None:
        """Return how many quarter-hours passed before delivery reached the band, if it did."""
        lower = self.parameters.lower_band_percent
        reached = [100 * one.delivered_wh >= lower * one.target_wh for one in self.quarter_hours]
        return reached.index(True) if True in reached else None


class Loss(StrEnum):
    """Why a quarter-hour of a window earns no availability. The first that applies is given."""

    FORFEITED = "forfeited"
    NOT_NOTIFIED = "not_notified"
    UNAVAILABLE = "unavailable"
    DECLINED = "declined"
    UNANSWERED = "unanswered"


@dataclass(frozen=True)
class DayOutcome:
    """One unit's availability on one day. It is priced by the month."""

    day: date
    flexible_w: int
    availability_price: Decimal
    window_quarters: int
    lost_quarters: dict[Loss, int]
    discrepancies: tuple[Discrepancy, ...] = ()

    @property
    def paid_quarters(self) -> int:
        return self.window_quarters - sum(self.lost_quarters.values())

    @property
    def forfeited(self) -> bool:
        return bool(self.discrepancies)
