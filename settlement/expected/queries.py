from flex.access.roles import Viewer, access_of
from flex.assets.rights import Sight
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


def barred_cpes(instruction: Instruction, user: Viewer) -> list[str]:
    """Return the unit's meters to which the reader has no right on the instruction's days."""
    if access_of(user).is_staff:
        return []
    contract = instruction.contract
    cpes = list(contract.assets.exclude(cpe="").values_list("cpe", flat=True))
    return Sight.of_provider(contract.provider_id, cpes).lacking(cpes, instruction.period.days)
