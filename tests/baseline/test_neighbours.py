from dataclasses import replace

import pytest

from baseline.rules.explanation import Lack, NeighbourFate, Pending, Reason
from flex.assets.rules import Technology
from tests.baseline.scene import SOLAR, days

NINETEEN = Pending(Reason.FEW_NEIGHBOURS, (Lack("solar", found=19, needed=20),))


@pytest.fixture(autouse=True)
def _own_readings(scene):
    scene.flat(SOLAR, -1000, first="2026-03-16")


def part(scene, **parameters):
    return scene.baseline(SOLAR, **parameters).parts[0]


def test_the_twenty_nearest_are_scaled_to_the_plants_own_power_and_averaged(scene):
    scene.neighbours(10, -2001, installed_w=1_000_000)  # 1,000.5 is rounded to 1,001 first.
    scene.neighbours(10, -500, installed_w=250_000)  # 1,000.
    scene.neighbours(1, -400_000)
    assert part(scene).reference_w == (-1001,)  # The mean is 1,000.5.
    assert part(scene).adjustment_w == 1


def test_a_neighbour_that_imports_injects_nothing(scene):
    scene.neighbours(19, -1000)
    scene.neighbours(1, 70_000)
    assert part(scene).reference_w == (-950,)


def test_distances_are_whole_metres_on_the_sphere(scene):
    scene.neighbours(20, -1000)
    distances = [one.distance_m for one in part(scene).neighbours]
    assert (distances[0], distances[-1]) == (1112, 22_239)  # 6,371,000 × π / 180 × 0.01 and 0.2.


def test_equal_whole_metres_go_by_cpe_however_many_plants_tie(scene):
    for number in range(50):  # The higher its code, the nearer, by less than 10 cm in all.
        scene.plant(f"T{number:02}", (39.01 - number * 1e-8, -8.0), -1000)
    assert [one.cpe for one in part(scene, neighbours=2).neighbours] == ["T00", "T01"]


def test_a_neighbour_with_a_gap_before_the_start_gives_way_to_the_next(scene):
    scene.neighbours(20, -1000)
    scene.neighbours(1, -3000)
    scene.forget(scene.plants[0], "2026-03-16 16:00")
    assert part(scene).reference_w == (-1100,)
    assert part(scene).neighbours[0].fate is NeighbourFate.MISSING_READINGS


def test_a_plant_is_no_neighbour_on_the_days_of_its_contract_alone(scene):
    scene.neighbours(20, -1000)
    scene.contracts["N05"] = [days("2026-01-01", "2026-03-15")]
    assert part(scene).reference_w == (-1000,)
    scene.contracts["N05"] = [days("2026-01-01", "2026-03-16")]
    assert scene.baseline(SOLAR) == NINETEEN


def test_other_technologies_plants_without_coordinates_and_the_plant_itself_do_not_count(scene):
    scene.neighbours(19, -1000)
    scene.neighbours(1, -1000, technology=Technology.WIND)
    scene.plant("nowhere", None, -1000)
    scene.plants.append(SOLAR)
    assert scene.baseline(SOLAR) == NINETEEN


def test_a_plant_without_coordinates_has_no_neighbours(scene):
    scene.neighbours(20, -1000)
    assert scene.baseline(replace(SOLAR, coordinates=None)).reason is Reason.FEW_NEIGHBOURS
