"""Days lost to a discrepancy in a market programme (VR 10)."""

from datetime import date

from baseline.rules.explanation import Method
from baseline.rules.programme import Discrepancy, discrepancies
from baseline.rules.unit import method_of
from flex.calendar.rules import Period
from settlement.payments.rules.market import Market, Unit
from tenders.dispatch.rules import Kind


def discrepancies_on(
    day: date, *, unit: Unit, market: Market, until: int | None = None
) -> tuple[Discrepancy, ...]:
    """Return a day's discrepancies; any one forfeits it.

    While the day is still running, `until` is the first quarter-hour that cannot yet be judged.
    """
    programmes = market.records.programmes
    cpes = [s.cpe for s in unit.sites if s.cpe in programmes and method_of(s) is Method.PROGRAMME]
    if not cpes:
        return ()
    whole = Period.of_day(day)
    services = [(call.period, call.issued_at) for call in unit.calls if call.kind is Kind.SERVICE]
    return tuple(
        found
        for cpe in sorted(cpes)
        for found in discrepancies(
            cpe,
            programmes[cpe],
            quarters=whole if until is None else Period(whole.start, min(whole.end, until)),
            in_window=unit.service.quarters_on(day, market.records.calendar),
            services=services,
            parameters=market.parameters.settlement_on(day),
        )
    )
