"""A zone round each area, and what the units' assets need in order to bid in it."""

from math import cos, radians, sin

from flex.access.roles import SYSTEM
from flex.assets.models import Asset
from flex.assets.rules import Direction, Technology, Voltage
from flex.zones.operations import create_zones
from folga.demo.context import Demo
from folga.demo.market import AREA_DEGREES, AREAS, UNITS, Plant, Unit
from folga.demo.simulation.timeline import chance

_CORNERS = 14


def build(demo: Demo) -> None:
    outlines = {f"{area} (synthetic)": _outline(area) for area in AREAS}
    demo.zones = dict(zip(AREAS, create_zones(outlines=outlines, by=SYSTEM), strict=True))
    for unit in UNITS:
        contract = demo.contracts[unit.code]
        contract.zone = demo.zones[unit.area]
        contract.save(update_fields=["zone"])
        for plant in unit.plants:
            _describe(demo.assets[plant.name], plant, unit)


def _outline(area: str) -> dict[str, object]:
    """Return an uneven ring that clears the square in which the area's sites lie."""
    latitude, longitude = AREAS[area]
    reaches = chance(f"{area} zone").uniform(1.9 * AREA_DEGREES, 2.7 * AREA_DEGREES, _CORNERS)
    angles = [radians(360 * corner / _CORNERS) for corner in range(_CORNERS)]
    ring = [
        [round(longitude + 1.3 * reach * cos(angle), 5), round(latitude + reach * sin(angle), 5)]
        for reach, angle in zip(reaches.tolist(), angles, strict=True)
    ]
    return {"type": "Polygon", "coordinates": [[*ring, ring[0]]]}


def _describe(asset: Asset, plant: Plant, unit: Unit) -> None:
    both_ways = plant.technology is Technology.STORAGE
    asset.voltage = Voltage.MEDIUM if plant.installed_kw >= 200 else Voltage.LOW
    asset.flexible_w = 1000 * (plant.flexible_kw or plant.installed_kw // 4)
    asset.offers_up = both_ways or unit.direction is Direction.UP
    asset.offers_down = both_ways or unit.direction is Direction.DOWN
    asset.save(update_fields=["voltage", "flexible_w", "offers_up", "offers_down"])
