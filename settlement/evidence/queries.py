from collections.abc import Iterator, Sequence
from datetime import datetime

from flex.batches import batches
from flex.calendar.rules import ALL_DAYS, Days, quarter_at
from flex.errors import Refusal, gettext_noop
from flex.metering.stored import StoredMeters
from flex.parameters.queries import amendments
from flex.programmes.queries import versions_on
from settlement.cases.report import result_document
from settlement.cases.rules import settle_case
from settlement.cases.writing import case_zip, json_text
from settlement.evidence.rules import Evidence, days_needed, evidence_of
from settlement.payments.loading import load_market, load_units
from settlement.runs.models import UnitProgress
from tenders.contracts.models import Contract

_UNITS_AT_ONCE = 50


class NoEvidence(Refusal):
    pass


def evidence_for(
    contracts: Sequence[Contract], days: Days, *, now: datetime
) -> Iterator[tuple[Contract, Evidence]]:
    """Yield each unit's evidence, from the data as it stands. The caller decides who gets it."""
    dated_values = amendments()
    for some in batches(contracts, _UNITS_AT_ONCE):
        units = load_units(some, ALL_DAYS)
        span = Days.spanning(days_needed(unit, days) for unit in units.values())
        market = load_market(units, span, StoredMeters())
        programmes = versions_on(list(market.records.programmes), span)
        loaded = UnitProgress.objects.filter(contract__in=some, case_first_day__isnull=False)
        from_cases = set(loaded.values_list("pk", flat=True))
        for contract in some:
            if not all(site.cpe for site in units[contract.pk].sites):
                template = gettext_noop("Unit %(unit)s has a planned asset with no CPE yet.")
                raise NoEvidence(template, unit=contract.code)
            yield (
                contract,
                evidence_of(
                    units[contract.pk],
                    days=days,
                    market=market,
                    programmes=programmes,
                    amendments=dated_values,
                    now=None if contract.pk in from_cases else quarter_at(now),
                ),
            )


def evidence_zip(evidence: Evidence) -> bytes:
    """Return the case with its `expected.json`, having checked that the one gives the other."""
    expected = result_document([evidence.totals])
    if result_document(settle_case(evidence.case)) != expected:
        template = gettext_noop("The evidence for unit %(unit)s does not give its result.")
        raise NoEvidence(template, unit=evidence.totals.code)
    return case_zip(evidence.case, beside={"expected.json": json_text(expected)})
