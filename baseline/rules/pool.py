"""The plants that can serve as neighbours, nearest first."""

import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from datetime import date
from typing import Any

import numpy as np

from flex.assets.rules import Site, Technology
from flex.calendar.rules import Days

EARTH_RADIUS_M = 6_371_000
_FIRST_SEARCH = 32


class NeighbourPool:
    def __init__(
        self,
        plants: Iterable[Site] = (),
        contracts: Mapping[str, Sequence[Days]] | None = None,
        named: Mapping[str, Sequence[Site]] | None = None,
    ) -> None:
        """Take the assets that are not marked as providing flexibility, and any contracts' days.

        Evidence hides where plants are, so it has `named`: an asset's own, nearest first.
        """
        self._named = named or {}
        self._contracts = contracts or {}
        self._plants: dict[Technology, list[Site]] = {}
        self._trees: dict[Technology, Any] = {}
        for plant in plants:
            if plant.coordinates is not None:
                self._plants.setdefault(plant.technology, []).append(plant)

    def is_under_contract(self, cpe: str, day: date) -> bool:
        return any(day in days for days in self._contracts.get(cpe, ()))

    def around(self, site: Site) -> Iterator[list[tuple[int, Site]]]:
        """Yield the other plants of a technology with their distances in whole metres.

        They come in batches of growing size, by distance and then by CPE.
        """
        if site.cpe in self._named:
            yield [(0, plant) for plant in self._named[site.cpe]]
            return
        plants = self._plants.get(site.technology, [])
        if site.coordinates is None or not plants:
            return
        done, count = 0, _FIRST_SEARCH
        while done < len(plants):
            found = self._nearest(site.technology, site.coordinates, min(count, len(plants)))
            if count < len(plants):
                # Plants as far away as the last may tie with some that were not found.
                found = [one for one in found if one[0] < found[-1][0]]
            yield [one for one in found[done:] if one[1].cpe != site.cpe]
            done, count = len(found), 4 * count

    def _nearest(
        self, technology: Technology, origin: tuple[float, float], count: int
    ) -> list[tuple[int, Site]]:
        angles, places = self._tree(technology).query(np.radians([origin]), k=count)
        found = [
            (math.floor(angle * EARTH_RADIUS_M + 0.5), self._plants[technology][place])
            for angle, place in zip(angles[0].tolist(), places[0].tolist(), strict=True)
        ]
        return sorted(found, key=lambda one: (one[0], one[1].cpe))

    def _tree(self, technology: Technology) -> Any:
        if technology not in self._trees:
            from sklearn.neighbors import BallTree  # Takes seconds to import.

            points = [plant.coordinates or () for plant in self._plants[technology]]
            self._trees[technology] = BallTree(np.radians(points), metric="haversine")
        return self._trees[technology]
