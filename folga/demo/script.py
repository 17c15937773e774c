"""What happens in the synthetic market. Days count working days from today; hours are Lisbon's."""

from dataclasses import dataclass
from typing import Literal

from folga.demo.market import (
    BATTERY,
    COGENERATION,
    COLD_STORE,
    FACTORY,
    MIXED,
    PORTFOLIO,
    Unit,
)
from tenders.dispatch.rules import Kind

CONTRACTS_START = -30
"""The readings span at least 45 working days, which leaves the earliest test its ten."""
UNAVAILABLE_DAY = -9


@dataclass(frozen=True)
class Scene:
    """One instruction, and what the unit does about it."""

    unit: Unit
    day: int
    start: float
    end: float
    story: str = ""
    kind: Kind = Kind.SERVICE
    share: float = 1
    """The power asked for, as a share of the contracted power."""
    answer: Literal["accepted", "declined", "none"] = "accepted"
    delivery: tuple[float, ...] = (1,)
    """The share delivered in each quarter-hour. The last holds to the end."""
    inflation: float = 0
    """Extra load from two hours before the start, as a share of the power asked for."""
    amended_to: float | None = None
    """The share of the contracted power that is asked for in the second half."""
    ceased_at: float | None = None
    cancelled: bool = False


SCENES = (
    Scene(FACTORY, -33, 18, 19, "passed test", Kind.TEST),
    Scene(FACTORY, -28, 18, 20),
    Scene(FACTORY, -24, 18, 20, "under-delivery", delivery=(1, 0.95, 0.9, 0.8, 0.35, 0.25)),
    Scene(FACTORY, -20, 18, 20, "amended", share=0.7, amended_to=1),
    Scene(FACTORY, -16, 18, 19, "first in a row", share=0.75),
    Scene(FACTORY, -16, 19, 20, "second in a row"),
    Scene(FACTORY, -12, 17.5, 20.5, "ceased", ceased_at=19),
    Scene(FACTORY, -8, 18, 20, "large adjustment", inflation=0.75),
    Scene(FACTORY, -4, 18, 20, "corrected"),
    Scene(FACTORY, -1, 18, 20, "well delivered"),
    Scene(FACTORY, 1, 18, 20, "awaiting an answer", answer="none"),
    Scene(COLD_STORE, -34, 18, 19, "failed test", Kind.TEST, delivery=(0.25, 0.85, 1)),
    Scene(COLD_STORE, -32, 18, 19, "repeated test", Kind.TEST),
    Scene(COLD_STORE, -26, 18, 20),
    Scene(COLD_STORE, -21, 19, 21, "declined", answer="declined"),
    Scene(COLD_STORE, -15, 18, 20, "over-delivery", share=0.7, delivery=(1.1, 1.8)),
    Scene(COLD_STORE, -10, 18, 20, "estimated"),
    Scene(COLD_STORE, -3, 18.5, 20.5),
    Scene(COGENERATION, -27, 18, 21),
    Scene(COGENERATION, -19, 17, 20, share=0.75),
    Scene(COGENERATION, -13, 18, 20, "discrepancy"),
    Scene(COGENERATION, -7, 18, 20, "cancelled", cancelled=True),
    Scene(COGENERATION, -2, 18, 21),
    Scene(PORTFOLIO, -29, 10, 12),
    Scene(PORTFOLIO, -23, 11, 13, share=0.8),
    Scene(PORTFOLIO, -17, 10.5, 12, "unanswered", answer="none"),
    Scene(PORTFOLIO, -11, 10, 12, "late notice"),
    Scene(PORTFOLIO, -6, 11, 12.5, "timely notice"),
    Scene(PORTFOLIO, -2, 10, 12, "meter gap"),
    Scene(MIXED, -25, 15, 17),
    Scene(MIXED, -18, 14, 16, share=0.8),
    Scene(MIXED, -10, 15, 17),
    Scene(MIXED, -3, 14.5, 16.5, "mixed methods"),
    Scene(BATTERY, -22, 19, 20),
    Scene(BATTERY, -14, 20.25, 21.5, share=0.8),
    Scene(BATTERY, -5, 18.5, 19.5),
    Scene(BATTERY, 1, 19, 20, "accepted ahead"),
)
