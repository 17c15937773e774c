from baseline.rules.inputs import Records
from baseline.rules.opinion import Opinion, second_opinion
from baseline.rules.pool import NeighbourPool
from flex.calendar.queries import calendar
from flex.calendar.rules import Period
from flex.metering.stored import StoredMeters
from settlement.payments.loading import events_on, load_units
from tenders.dispatch.models import Instruction


def opinion_on(instruction: Instruction) -> Opinion | None:
    """Estimate the assets that the instruction is settled on, from what preceded its issue."""
    call = instruction.as_call()
    units = load_units([instruction.contract], call.period.days)
    cpes = [site.cpe for site in units[instruction.contract_id].sites_in(call)]
    known_before = Instruction.objects.filter(
        contract__assets__cpe__in=instruction.contract.assets.exclude(cpe="").values("cpe"),
        issued_at__lt=call.issued_at,
        cancelled=False,
    )
    spans = known_before.values_list("issued_at", "end").distinct()
    return second_opinion(
        cpes,
        period=call.period,
        issued_at=call.issued_at,
        records=Records(calendar(), StoredMeters(), events_on(cpes), {}, NeighbourPool()),
        warned=[Period.covering(issued_at, end) for issued_at, end in spans],
    )
