"""How settlement, a layer above, tells contracts and dispatch what it found."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime

from tenders.failures.detection import review_results
from tenders.qualification.verdicts import record_verdicts


@dataclass(frozen=True)
class Reported:
    """An instruction's new result."""

    instruction_id: int
    verdict: str
    """Empty for a service; otherwise passed, failed or inconclusive."""
    failed_criteria: str
    short_quarters: tuple[int, ...]
    """The quarter-hours that delivered less than the lower edge of the band."""
    missing_programme: bool
    pending: bool = False
    criteria: tuple[tuple[str, bool | None], ...] = ()
    """For a test, each letter that was judged and whether it holds. Only f can be unknown."""


def report(results: Sequence[Reported], *, now: datetime) -> None:
    """Take results in the transaction that stores them."""
    record_verdicts(results, now=now)
    review_results(results, now=now)
