"""The qualification test (clause 3.3.6), whose reactive criterion also flags a service (5.3)."""

from collections.abc import Sequence

from flex.calendar.rules import start_of
from flex.metering.series import MISSING
from flex.numbers import Integers
from flex.parameters.rules import SettlementParameters
from settlement.payments.rules.outcomes import Qualification, QuarterHour, Reactive, Verdict
from tenders.dispatch.rules import Call


def declined_test() -> Qualification:
    return Qualification(Verdict.FAILED, {"a": False})


def unmetered_test() -> Qualification:
    return Qualification(Verdict.INCONCLUSIVE, {"d": False})


def judge_test(
    call: Call, rows: Sequence[QuarterHour], reactive: Reactive, parameters: SettlementParameters
) -> Qualification:
    if any(row.estimated for row in rows):
        return unmetered_test()
    lower, upper = parameters.lower_band_percent, parameters.upper_band_percent
    enough = [100 * row.delivered_wh >= lower * row.target_wh for row in rows]
    answered = call.acknowledged_at
    criteria = {
        "a": answered is not None and answered <= start_of(call.period.start),
        "b": enough[0],
        "c": all(enough[1:]),
        "d": True,
        "e": all(enough) and all(100 * row.delivered_wh <= upper * row.target_wh for row in rows),
        "f": reactive.holds,
    }
    if False in criteria.values():
        return Qualification(Verdict.FAILED, criteria)
    if reactive.holds is None and not call.reactive_waived:
        return Qualification(Verdict.INCONCLUSIVE, criteria)
    return Qualification(Verdict.PASSED, criteria)


def judge_reactive(readings: Integers, *, limit_percent: int) -> Reactive:
    """Judge each asset's reactive power, from the quarter-hour before the start to the end."""
    metered = readings[readings[:, 0] != MISSING]
    if not len(metered) or metered.min() == MISSING:
        return Reactive(None)
    before, *during = metered.sum(axis=0).tolist()
    holds = all(
        q == 0 or (q * before > 0 and 100 * abs(q) < limit_percent * abs(before)) for q in during
    )
    return Reactive(holds, before, tuple(during))
