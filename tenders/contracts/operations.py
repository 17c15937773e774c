from collections.abc import Sequence
from decimal import Decimal

from django.db import transaction

from flex.access.roles import Actor, Role, require
from flex.assets.models import Asset
from flex.assets.rules import Direction
from flex.audit.operations import audit
from flex.calendar.rules import ONE_DAY, Days
from flex.changes.operations import note_changes
from flex.providers.models import Provider
from flex.zones.models import Zone
from tenders.contracts.models import Contract, ContractAsset, ServiceWindow
from tenders.contracts.rules import Product, Service


@transaction.atomic
def record_contract(
    *,
    code: str,
    provider: Provider,
    assets: Sequence[Asset],
    product: Product,
    direction: Direction,
    flexible_w: int,
    availability_price: Decimal,
    utilisation_price: Decimal,
    service: Service,
    zone: Zone | None = None,
    status: Contract.Status = Contract.Status.IN_FORCE,
    by: Actor,
) -> Contract:
    """Store terms that are already agreed."""
    require(by, Role.REVIEWER)
    contract = Contract.objects.create(
        code=code,
        provider=provider,
        zone=zone,
        status=status,
        product=product,
        direction=direction,
        flexible_w=flexible_w,
        availability_price=availability_price,
        utilisation_price=utilisation_price,
        first_day=service.days.first,
        last_day=service.days.last,
    )
    ContractAsset.objects.bulk_create(ContractAsset(contract=contract, asset=a) for a in assets)
    ServiceWindow.objects.bulk_create(
        ServiceWindow(contract=contract, **ServiceWindow.columns(one)) for one in service.windows
    )
    note_unit_change(contract, Days(contract.first_day, contract.last_day + ONE_DAY))
    audit("contract.recorded", by=by, subject=contract, unit=code)
    return contract


def note_unit_change(contract: Contract, days: Days) -> None:
    """Have the next run look again at whatever depends on a unit's assets on these days."""
    cpes = contract.assets.exclude(cpe="").values_list("cpe", flat=True)
    note_changes((cpe, days) for cpe in cpes)
