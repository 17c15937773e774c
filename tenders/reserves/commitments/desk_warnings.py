"""Found by the dispatch pages, which show these before an instruction is issued."""

from collections.abc import Collection

from flex.calendar.rules import Period
from flex.errors import Message, gettext_noop
from tenders.contracts.models import Contract
from tenders.reserves.commitments.queries import national, shared_meters
from tenders.reserves.units.models import ReserveUnit

_WARNING = gettext_noop(
    "%(contract)s is also committed nationally in these hours, through %(unit)s: %(kind)s."
)


def warnings(contracts: Collection[Contract], period: Period) -> list[Message]:
    shared = shared_meters(list(ReserveUnit.objects.filter(retired_at=None)), contracts)
    committed = national({unit for unit, _ in shared}, period) if shared else {}
    return [
        Message(_WARNING, {"contract": contract.code, "unit": unit.code, "kind": kind.label})
        for unit, contract in shared
        for kind in sorted({one.kind for one in committed[unit.pk]})
    ]
