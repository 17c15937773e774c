from datetime import date
from decimal import Decimal

from django.db import transaction

from flex.access.roles import Actor, Role, require
from flex.audit.operations import audit
from flex.calendar.rules import LAST_DAY, Days
from flex.changes.operations import note_market_change
from flex.parameters.models import ParameterAmendment
from flex.parameters.rules import SettlementParameters, checked_value


@transaction.atomic
def amend_parameter(
    *, name: str, applies_from: date, value: Decimal, reason: str = "", by: Actor
) -> ParameterAmendment:
    require(by, Role.ADMINISTRATOR)
    checked_value(name, value)
    last = ParameterAmendment.objects.filter(name=name, applies_from=applies_from).last()
    if last and (last.value, last.reason) == (value, reason):
        return last
    amendment = ParameterAmendment.objects.create(
        name=name, applies_from=applies_from, value=value, reason=reason
    )
    if hasattr(SettlementParameters, name):
        note_market_change(Days(applies_from, LAST_DAY))
    audit("parameter.amended", by=by, subject=amendment, name=name, day=applies_from, value=value)
    return amendment
