"""A unit's month of availability, day by day."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal
from itertools import groupby

from django.utils.translation import gettext_lazy as _

from baseline.rules.programme import Discrepancy, Fault
from flex.access.roles import Viewer, access_of
from flex.assets.rights import Sight
from flex.calendar.rules import Days
from flex.web import formats
from settlement.explanation.spans import dated_spans
from settlement.payments.rules.outcomes import DayOutcome, Loss

LOSSES = {
    Loss.FORFEITED: _("Day forfeited"),
    Loss.NOT_NOTIFIED: _("Not requested by the operator far enough ahead"),
    Loss.UNAVAILABLE: _("Recorded as unavailable"),
    Loss.DECLINED: _("An instruction was declined"),
    Loss.UNANSWERED: _("An instruction went unanswered"),
}
_FAULTS = {
    Fault.UNTRUE: _(
        "The programme sent on %(declared_at)s did not match the market’s version of "
        "%(reference_at)s: %(declared)s against %(reference)s at %(time)s."
    ),
    Fault.STALE: _(
        "When an instruction was issued, the programme sent on %(declared_at)s had not been "
        "updated to the market’s version of %(reference_at)s: %(declared)s against %(reference)s "
        "at %(time)s."
    ),
    Fault.UNDECLARED: _(
        "No programme had been sent for these service hours, though the market had one."
    ),
}
_UNSEEN = _(
    "The declared programme did not agree with the market’s, which is not shown because this day "
    "is outside your right to the CPE."
)


def hours(quarters: int) -> Decimal:
    return Decimal(quarters) / 4


@dataclass(frozen=True)
class Hours:
    """The hours of one day, or of several together."""

    days: Sequence[DayOutcome]

    @property
    def in_windows(self) -> Decimal:
        return hours(sum(day.window_quarters for day in self.days))

    @property
    def paid(self) -> Decimal:
        return hours(sum(day.paid_quarters for day in self.days))

    @property
    def lost(self) -> Decimal:
        return self.in_windows - self.paid

    @property
    def losses(self) -> list[tuple[str, Decimal]]:
        lost = sum((Counter(day.lost_quarters) for day in self.days), Counter[Loss]())
        return [(str(LOSSES[loss]), hours(lost[loss])) for loss in Loss if lost[loss]]


@dataclass(frozen=True)
class DayRow:
    outcome: DayOutcome
    sight: Sight

    def shows(self, cpe: str) -> bool:
        """Tell whether the reader may see the market's programme for this CPE on this day."""
        return not self.sight.lacking([cpe], Days(self.outcome.day, self.outcome.day))

    @property
    def hours(self) -> Hours:
        return Hours([self.outcome])

    @property
    def discrepancies(self) -> Iterator[tuple[str, str, str]]:
        """Yield the CPE, the times and the fault, once for each pair of versions compared."""
        for (cpe, *_versions), group in groupby(self.outcome.discrepancies, _comparison):
            same = list(group)
            example = next((one for one in same if one.declared_w != one.reference_w), same[0])
            is_told = self.shows(cpe) or example.fault is Fault.UNDECLARED
            fault = _fault_text(example) if is_told else str(_UNSEEN)
            yield cpe, dated_spans(one.quarter for one in same), fault


def day_rows(days: Sequence[DayOutcome], reader: Viewer) -> list[DayRow]:
    provider_id = access_of(reader).provider_id
    cpes = {one.cpe for day in days for one in day.discrepancies}
    sight = Sight() if provider_id is None else Sight.of_provider(provider_id, cpes)
    return [DayRow(day, sight) for day in days]


@dataclass(frozen=True)
class Term:
    """PF, TD and HD. A month has more than one if its days were settled on different terms."""

    megawatts: Decimal
    price: Decimal
    hours: Decimal


def terms_of(days: Sequence[DayOutcome]) -> list[Term]:
    quarters: Counter[tuple[int, Decimal]] = Counter()
    for day in days:
        quarters[day.flexible_w, day.availability_price] += day.paid_quarters
    return [
        Term(Decimal(power_w).scaleb(-6), price, hours(count))
        for (power_w, price), count in quarters.items()
    ]


def _comparison(one: Discrepancy) -> tuple[str, Fault, object, object]:
    return one.cpe, one.fault, one.declared_at, one.reference_at


def _fault_text(one: Discrepancy) -> str:
    return _FAULTS[one.fault] % {
        "declared_at": formats.when(one.declared_at) if one.declared_at else "",
        "declared": formats.kw(one.declared_w or 0),
        "reference_at": formats.when(one.reference_at),
        "reference": formats.kw(one.reference_w),
        "time": formats.clock(one.quarter),
    }
