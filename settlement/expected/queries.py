from flex.metering.stored import StoredMeters
from settlement.expected.rules import Expected, expect
from settlement.payments.loading import load_market, load_units
from tenders.dispatch.models import Instruction


def expected_baseline(instruction: Instruction) -> Expected | None:
    """Return what is known now, or None if it was cancelled or declined.

    Take the instruction from `tenders.dispatch.queries.visible_to`.
    """
    if instruction.cancelled or instruction.declined:
        return None
    days = instruction.period.days
    units = load_units([instruction.contract], days)
    market = load_market(units, days, StoredMeters())
    return expect(instruction.as_call(), unit=units[instruction.contract_id], market=market)
