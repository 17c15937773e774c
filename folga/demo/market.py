"""Who is in the synthetic market: its areas, providers, sites and units."""

from dataclasses import dataclass
from decimal import Decimal

from flex.assets.rules import Direction, Technology
from folga.demo.simulation import profiles
from folga.demo.simulation.profiles import Routine
from tenders.contracts.rules import DayType, Product, Window

AREAS = {
    "Marinha Grande": (39.75, -8.92),
    "Maia": (41.24, -8.61),
    "Beja": (38.02, -7.87),
    "Guarda": (40.54, -7.28),
}
AREA_DEGREES = 0.03
"""How far a unit's site lies from its area's centre, at most, in latitude and in longitude."""

PROVIDERS = {
    "industry": "Indústria do Litoral (synthetic)",
    "aggregator": "Agregador Norte e Sul (synthetic)",
    "renewables": "Sol e Vento do Interior (synthetic)",
    "storage": "Baterias da Planície (synthetic)",
}


@dataclass(frozen=True)
class Plant:
    name: str
    technology: Technology
    installed_kw: int
    flexible_kw: int = 0
    routine: Routine | None = None
    """Sun and wind have none."""


@dataclass(frozen=True)
class Unit:
    code: str
    provider: str
    area: str
    product: Product
    direction: Direction
    availability_price: Decimal
    utilisation_price: Decimal
    window: Window
    plants: tuple[Plant, ...]

    @property
    def flexible_w(self) -> int:
        return 1000 * sum(plant.flexible_kw for plant in self.plants)


def _window(days: DayType, start_hour: int, end_hour: int) -> Window:
    return Window(frozenset(range(1, 13)), days, 60 * start_hour, 60 * end_hour)


def _several(name: str, technology: Technology, routine: Routine, *sizes: int) -> list[Plant]:
    return [
        Plant(f"{name} {number}", technology, installed_kw, installed_kw // 5, routine)
        for number, installed_kw in enumerate(sizes, start=1)
    ]


FACTORY = Unit(
    code="MGR-FACTORY",
    provider="industry",
    area="Marinha Grande",
    product=Product.SECURE,
    direction=Direction.UP,
    availability_price=Decimal("12.50"),
    utilisation_price=Decimal(240),
    window=_window(DayType.WORKING, 17, 21),
    plants=(Plant("Fábrica de moldes", Technology.LOAD, 2400, 600, profiles.FACTORY),),
)
COLD_STORE = Unit(
    code="MGR-COLD",
    provider="industry",
    area="Marinha Grande",
    product=Product.SUSTAIN,
    direction=Direction.UP,
    availability_price=Decimal(8),
    utilisation_price=Decimal(165),
    window=_window(DayType.WORKING, 18, 21),
    plants=(Plant("Entreposto frigorífico", Technology.LOAD, 800, 250, profiles.COLD_STORE),),
)
COGENERATION = Unit(
    code="MGR-CHP",
    provider="industry",
    area="Marinha Grande",
    product=Product.SECURE,
    direction=Direction.UP,
    availability_price=Decimal("6.80"),
    utilisation_price=Decimal(190),
    window=_window(DayType.WORKING, 17, 21),
    plants=(Plant("Central de cogeração", Technology.CHP, 3000, 800, profiles.COGENERATION),),
)
PORTFOLIO = Unit(
    code="MAI-PORTFOLIO",
    provider="aggregator",
    area="Maia",
    product=Product.DYNAMIC,
    direction=Direction.UP,
    availability_price=Decimal(15),
    utilisation_price=Decimal(310),
    window=_window(DayType.WORKING, 10, 13),
    plants=(
        *_several("Escritórios", Technology.LOAD, profiles.OFFICES, 320, 240, 180, 150, 110),
        *_several("Armazém de frio", Technology.LOAD, profiles.COLD_STORE, 400, 280, 200, 120),
        *_several("Carregadores", Technology.EV_CHARGING, profiles.VEHICLE_CHARGING, 220, 180, 100),
    ),
)
MIXED = Unit(
    code="BEJ-MIXED",
    provider="aggregator",
    area="Beja",
    product=Product.SECURE,
    direction=Direction.UP,
    availability_price=Decimal(10),
    utilisation_price=Decimal(220),
    window=_window(DayType.WORKING, 14, 18),
    plants=(
        Plant("Central hortofrutícola", Technology.LOAD, 700, 150, profiles.COLD_STORE),
        Plant("Solar da cooperativa", Technology.SOLAR, 400),
        Plant("Bateria da cooperativa", Technology.STORAGE, 250, 200, profiles.BATTERY),
    ),
)
SOLAR = Unit(
    code="BEJ-SOLAR",
    provider="renewables",
    area="Beja",
    product=Product.SECURE,
    direction=Direction.DOWN,
    availability_price=Decimal("2.40"),
    utilisation_price=Decimal(85),
    window=_window(DayType.ALL, 11, 15),
    plants=(Plant("Central solar", Technology.SOLAR, 5000, 1500),),
)
WIND = Unit(
    code="GRD-WIND",
    provider="renewables",
    area="Guarda",
    product=Product.SUSTAIN,
    direction=Direction.DOWN,
    availability_price=Decimal("1.20"),
    utilisation_price=Decimal(95),
    window=_window(DayType.ALL, 23, 6),
    plants=(Plant("Parque eólico", Technology.WIND, 8000, 2000),),
)
BATTERY = Unit(
    code="BEJ-BATTERY",
    provider="storage",
    area="Beja",
    product=Product.RESTORE,
    direction=Direction.UP,
    availability_price=Decimal("5.50"),
    utilisation_price=Decimal(420),
    window=_window(DayType.ALL, 17, 23),
    plants=(Plant("Parque de baterias", Technology.STORAGE, 1200, 1000, profiles.BATTERY),),
)
UNITS = (FACTORY, COLD_STORE, COGENERATION, PORTFOLIO, MIXED, SOLAR, WIND, BATTERY)

NEIGHBOURS = {
    "Beja": [Plant(f"Solar vizinha {n}", Technology.SOLAR, 250 * n) for n in range(1, 25)],
    "Guarda": [Plant(f"Eólica vizinha {n}", Technology.WIND, 2000 + 500 * n) for n in range(1, 25)],
}
NEIGHBOUR_DEGREES = 0.16
