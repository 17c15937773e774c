"""The synthetic market's tenders: what each seeks, and who bids what."""

from dataclasses import dataclass

from flex.assets.rules import Direction, Technology
from folga.demo.market import Plant
from folga.demo.simulation import profiles
from tenders.contracts.rules import Product

GLASSWORKS = Plant("Vidreira", Technology.LOAD, 1800, 400, profiles.FACTORY)
FOUNDRY = Plant("Fundição", Technology.LOAD, 1400, 300, profiles.FACTORY)
PARK_BATTERY = Plant("Bateria do parque industrial", Technology.STORAGE, 600, 300, profiles.BATTERY)
PLASTICS = Plant("Fábrica de plásticos", Technology.LOAD, 1500, 350, profiles.FACTORY)
DYEWORKS = Plant("Tinturaria", Technology.LOAD, 1200, 300, profiles.FACTORY)
DEPOT_BATTERY = Plant("Bateria do centro logístico", Technology.STORAGE, 400, 200, profiles.BATTERY)
DAIRY = Plant("Fábrica de laticínios", Technology.LOAD, 1000, 250, profiles.COLD_STORE)

CANDIDATES = (
    (GLASSWORKS, "Marinha Grande", "industry"),
    (FOUNDRY, "Marinha Grande", "aggregator"),
    (PARK_BATTERY, "Marinha Grande", "storage"),
    (PLASTICS, "Marinha Grande", "aggregator"),
    (DYEWORKS, "Maia", "industry"),
    (DEPOT_BATTERY, "Maia", "storage"),
    (DAIRY, "Maia", "aggregator"),
)
"""Metered sites that are in no unit yet, each with its area and its provider's key."""


@dataclass(frozen=True)
class Pitch:
    """A bid of one asset's whole flexible power."""

    asset: str
    availability_price: str
    utilisation_price: str
    minimum_kw: int = 0


@dataclass(frozen=True)
class Want:
    area: str
    required_kw: int
    pitches: tuple[Pitch, ...] = ()
    direction: Direction = Direction.UP
    ranked_day: int | None = None
    """When its ranking was published, in days from today."""


@dataclass(frozen=True)
class Call:
    key: str
    title: str
    product: Product
    hours: tuple[int, int]
    """Its window, on working days."""
    deadline_day: int
    service_day: int
    wants: tuple[Want, ...]
    draft: bool = False


PUBLISHED = Call(
    key="published",
    title="Ponta da manhã (synthetic)",
    product=Product.SECURE,
    hours=(8, 10),
    deadline_day=-30,
    service_day=21,
    wants=(
        Want(
            "Marinha Grande",
            1000,
            (
                Pitch(GLASSWORKS.name, "9.50", "210"),
                Pitch(FOUNDRY.name, "11", "180"),
                Pitch(PARK_BATTERY.name, "10.20", "320"),
                Pitch(PLASTICS.name, "14", "260"),
            ),
            ranked_day=-26,
        ),
        Want(
            "Maia",
            500,
            (
                Pitch(DYEWORKS.name, "8.75", "230"),
                Pitch(DEPOT_BATTERY.name, "9", "340"),
                Pitch(DAIRY.name, "13.40", "200"),
            ),
            ranked_day=-26,
        ),
        Want(
            "Beja",
            300,
            (
                Pitch("Bateria da cooperativa", "7", "280"),
                Pitch("Parque de baterias", "7.80", "390"),
                Pitch("Central hortofrutícola", "12", "220"),
            ),
            ranked_day=-1,
        ),
    ),
)
CLOSED = Call(
    key="closed",
    title="Ponta do almoço (synthetic)",
    product=Product.DYNAMIC,
    hours=(12, 14),
    deadline_day=-6,
    service_day=60,
    wants=(
        Want(
            "Marinha Grande",
            900,
            (
                Pitch("Fábrica de moldes", "10", "250"),
                Pitch(FOUNDRY.name, "15.50", "190"),
                Pitch(PARK_BATTERY.name, "13", "330"),
                Pitch("Entreposto frigorífico", "7.25", "170"),
                Pitch(PLASTICS.name, "11.80", "240", minimum_kw=200),
            ),
        ),
        Want("Guarda", 5000, (Pitch("Parque eólico", "1.50", "90"),), Direction.DOWN),
    ),
)
OPEN = Call(
    key="open",
    title="Ponta da noite (synthetic)",
    product=Product.SUSTAIN,
    hours=(21, 23),
    deadline_day=14,
    service_day=90,
    wants=(
        Want(
            "Marinha Grande",
            1500,
            (Pitch("Entreposto frigorífico", "6", "150"), Pitch(FOUNDRY.name, "9", "175")),
        ),
        Want("Maia", 600, (Pitch(DEPOT_BATTERY.name, "8", "310"),)),
        Want("Beja", 400),
    ),
)
DRAFT = Call(
    key="draft",
    title="Excedentes ao meio-dia (synthetic)",
    product=Product.SECURE,
    hours=(11, 15),
    deadline_day=45,
    service_day=120,
    wants=(
        Want("Beja", 2000, direction=Direction.DOWN),
        Want("Guarda", 1500, direction=Direction.DOWN),
    ),
    draft=True,
)
CALLS = (PUBLISHED, CLOSED, OPEN, DRAFT)
