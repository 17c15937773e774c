"""Which items would show a provider readings from outside its confirmed right to a CPE."""

from flex.assets.models import Asset
from flex.assets.rights import Sight
from settlement.reserves.results.models import UnitDay
from settlement.reserves.rules.items import Item

METERED = frozenset({"metered_wh", "consumed_wh", "hour_consumed_wh", "delivered_wh"})
"""An item that rests on its unit's readings has one of these inputs."""


class Rights:
    """Looks each unit's meters and rights up once. Staff see everything."""

    def __init__(self, *, for_staff: bool = False) -> None:
        self._for_staff = for_staff
        self._known: dict[tuple[int, int], tuple[list[str], Sight]] = {}

    def barred_cpes(self, result: UnitDay, item: Item) -> list[str]:
        if self._for_staff or METERED.isdisjoint(item.inputs):
            return []
        if (key := (result.provider_id, result.unit_id)) not in self._known:
            assets = Asset.objects.filter(reserve_units=result.unit_id)
            cpes = sorted(assets.values_list("cpe", flat=True))
            self._known[key] = cpes, Sight.of_provider(result.provider_id, cpes)
        cpes, sight = self._known[key]
        return sight.lacking(cpes, result.span_of(item.period).days) if cpes else []
