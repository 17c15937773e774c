"""The inputs of settlement."""

from dataclasses import dataclass
from decimal import Decimal

from baseline.rules.inputs import Records
from flex.assets.rules import Direction, Site
from flex.calendar.rules import Period
from flex.parameters.rules import Parameters
from tenders.contracts.rules import Product, Service
from tenders.dispatch.rules import Call, Notice


@dataclass(frozen=True)
class Unit:
    code: str
    sites: tuple[Site, ...]
    product: Product
    direction: Direction
    flexible_w: int
    availability_price: Decimal
    utilisation_price: Decimal
    service: Service
    calls: tuple[Call, ...] = ()
    notices: tuple[Notice, ...] = ()
    unavailable: tuple[Period, ...] = ()

    def sites_in(self, call: Call) -> list[Site]:
        return [site for site in self.sites if site.cpe not in call.excluded_cpes]


@dataclass(frozen=True)
class Market:
    records: Records
    parameters: Parameters
