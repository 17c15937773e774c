"""The units' assets and the neighbour plants, each with the power that it would have unasked."""

from flex.access.roles import SYSTEM
from flex.assets.operations import record_asset
from flex.assets.rules import Site, Technology, cpe_for
from flex.providers.models import Provider
from folga.demo.context import Demo
from folga.demo.market import AREA_DEGREES, AREAS, NEIGHBOUR_DEGREES, NEIGHBOURS, UNITS, Plant
from folga.demo.simulation import weather
from folga.demo.simulation.timeline import Floats, Timeline, chance

_FIRST_CPE = 9999 * 10**12
"""A CPE's first four digits name its network operator. These are not E-REDES's 0002."""


def build(demo: Demo) -> None:
    for unit in UNITS:
        for plant in unit.plants:
            add_asset(demo, plant, area=unit.area, provider=demo.providers[unit.provider])
    for area, plants in NEIGHBOURS.items():
        for plant in plants:
            add_asset(demo, plant, area=area, provider=None)


def add_asset(demo: Demo, plant: Plant, *, area: str, provider: Provider | None) -> None:
    coordinates = _place(plant, area, AREA_DEGREES if provider else NEIGHBOUR_DEGREES)
    site = Site(
        cpe=cpe_for(_FIRST_CPE + len(demo.assets) + 1),
        technology=plant.technology,
        installed_w=1000 * plant.installed_kw,
        coordinates=coordinates,
        wholesale_programme=plant.technology is Technology.CHP,
    )
    demo.assets[plant.name] = record_asset(
        site=site,
        provider=provider,
        name=plant.name,
        provides_flexibility=bool(provider),
        by=SYSTEM,
    )
    net_w = site.installed_w * _net_share(demo.timeline, plant, area, coordinates)
    demo.undisturbed_w[plant.name], demo.net_w[plant.name] = net_w, net_w.copy()


def _place(plant: Plant, area: str, spread: float) -> tuple[float, float]:
    latitude, longitude = AREAS[area]
    north, east = chance(f"{plant.name} place").uniform(-spread, spread, 2).tolist()
    return round(latitude + north, 5), round(longitude + east, 5)


def _net_share(
    timeline: Timeline, plant: Plant, area: str, coordinates: tuple[float, float]
) -> Floats:
    if plant.routine:
        return plant.routine.actual(timeline, name=plant.name)
    if plant.technology is Technology.WIND:
        return -weather.wind(timeline, name=plant.name, area=area)
    return -weather.solar(timeline, name=plant.name, area=area, coordinates=coordinates)
