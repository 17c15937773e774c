from decimal import Decimal

import pytest

from flex.assets.rules import Direction
from tenders.contracts.rules import Product
from tenders.dispatch.rules import Kind
from tests.baseline.scene import BATTERY, CHP, LOAD, OTHER_LOAD, START, WORKING_DAYS, Scene, at
from tests.settlement.payments.examples import call, outcome, totals, valued


@pytest.fixture
def scene():
    return Scene()


def test_the_manuals_worked_example(scene):
    levels = [250, 254, 246, 252, 248, 251, 249, 250, 290, 210]
    for day, level in zip(WORKING_DAYS, levels, strict=True):
        scene.read(LOAD, f"{day} 16:00", [1000 * level] * 12)
    scene.read(LOAD, "2026-03-11 18:30", [280_000])
    scene.read(LOAD, "2026-03-16 16:00", [244_000] * 8 + [204_000, 164_000, 140_000, 124_000])
    prices = {"availability_price": Decimal(9), "utilisation_price": Decimal(250)}
    month = totals(
        scene,
        call(4, power_w=80_000),
        sites=(LOAD,),
        flexible_w=80_000,
        first="2026-03-01",
        last="2026-03-31",
        **prices,
    )
    (result,) = month.instructions
    # At 18:30 the mean is 1,754 kW / 7 = 250.571 kW. FA is −6 kW.
    assert [row.baseline_w for row in result.quarter_hours] == [244_000, 244_000, 244_571, 244_000]
    assert [row.achieved_wh for row in result.quarter_hours] == [10_000, 20_000, 26_143, 30_000]
    assert valued(result) == [0, 20_000, 26_143, 20_000]
    assert (result.set_wh, result.cents, result.flags) == (66_143, 1654, ())
    assert (month.availability_hours, month.availability_cents, month.cents) == (66, 4752, 6406)


@pytest.mark.parametrize(
    ("response_w", "valued_wh"),
    [(59_997, 0), (59_998, 15_000), (100_000, 25_000), (140_001, 35_000), (140_002, 25_000)],
)
def test_the_band_includes_both_edges_and_is_applied_after_rounding(scene, response_w, valued_wh):
    scene.read(BATTERY, START, [-response_w])
    assert valued(outcome(scene, call())) == [valued_wh]


def test_each_quarter_hour_has_the_target_of_the_power_then_in_force(scene):
    scene.read(BATTERY, START, [0] * 4)
    changes = ((at(START) + 3, 10_002), (at(START) + 1, 40_000))
    rows = outcome(scene, call(4, changes=changes)).quarter_hours
    assert [row.target_wh for row in rows] == [25_000, 10_000, 10_000, 2501]


def test_the_payment_is_rounded_once_for_each_instruction(scene):
    scene.read(BATTERY, START, [-100_000] * 4)
    calls = call(3), call(1, "2026-03-16 18:45")
    result = totals(scene, *calls, utilisation_price=Decimal("0.20"))
    assert [one.cents for one in result.instructions] == [2, 1]  # 1.5 and 0.5 cents.
    assert result.utilisation_cents == 3


def test_an_instruction_belongs_to_the_day_it_starts_and_keeps_that_days_band(scene):
    scene.read(BATTERY, "2026-03-31 23:45", [-70_000] * 2)
    night = call(2, "2026-03-31 23:45")
    stricter = [("lower_band_percent", "2026-04-01", 80)]
    assert valued(outcome(scene, night, last="2026-03-31", amendments=stricter)) == [17_500] * 2
    assert totals(scene, night, first="2026-04-01", last="2026-04-01").instructions == ()


@pytest.mark.parametrize("unpaid", [{"kind": Kind.TEST}, {"withheld": True}])
def test_a_test_or_a_withheld_instruction_is_worked_out_but_not_paid(scene, unpaid):
    scene.read(BATTERY, START, [100_000])
    result = outcome(scene, call(**unpaid))
    assert (result.set_wh, result.cents, result.flags) == (25_000, 0, ("wrong_direction",))


def test_a_declined_instruction_is_not_worked_out_but_an_unanswered_one_is(scene):
    scene.read(BATTERY, START, [-100_000])
    declined = outcome(scene, call(declined=True))
    assert (declined.status, declined.quarter_hours, declined.cents) == ("declined", (), 0)
    assert outcome(scene, call(acknowledged_at=None)).cents == 500


def test_a_gap_in_the_activation_is_the_first_reason_to_wait(scene):
    scene.read(BATTERY, START, [-100_000])
    scene.read(CHP, START, [0, 0])
    result = outcome(scene, call(2), sites=(BATTERY, CHP))
    assert (result.status, result.pending.reason) == ("pending", "missing_readings")
    assert result.cents == 0


def test_an_excluded_asset_adds_nothing_to_the_baseline_the_power_or_the_flags(scene):
    scene.flat(LOAD, 300_000)
    scene.read(LOAD, START, [200_000])
    scene.read(OTHER_LOAD, START, [77_000], estimated=True)
    scene.instruct(OTHER_LOAD, "2026-03-16 17:00")
    result = outcome(scene, call(excluded_cpes=frozenset({"other load"})), sites=(LOAD, OTHER_LOAD))
    assert (result.cents, result.flags) == (500, ())


@pytest.mark.parametrize(("second_w", "cents"), [(200_000, 500), (300_000, 0)])
def test_of_two_instructions_in_a_row_the_second_pays_only_if_obeyed(scene, second_w, cents):
    scene.flat(LOAD, 300_000)
    scene.read(LOAD, START, [200_000] * 8 + [second_w])
    result = outcome(scene, call(8), call(1, "2026-03-16 20:00"), sites=(LOAD,))
    assert (result.cents, result.flags) == (cents, ("adjustment_moved",))


def test_nothing_is_moved_where_nothing_is_adjusted(scene):
    scene.flat(LOAD, 300_000)
    calls = call(8), call(1, "2026-03-16 20:00")
    assert outcome(scene, *calls, sites=(LOAD,), product=Product.DYNAMIC).flags == ()


@pytest.mark.parametrize(
    ("direction", "reading", "cents", "flags"),
    [
        (Direction.UP, 100_000, 500, ("wrong_direction",)),
        (Direction.UP, 50_000, 0, ()),
        (Direction.DOWN, 100_000, 500, ()),
        (Direction.DOWN, -100_000, 500, ("wrong_direction",)),
    ],
)
def test_a_move_the_wrong_way_is_paid_and_flagged(scene, direction, reading, cents, flags):
    scene.read(BATTERY, START, [reading])
    result = outcome(scene, call(), direction=direction)
    assert (result.cents, result.flags) == (cents, flags)


@pytest.mark.parametrize(
    ("direction", "adjustment", "flagged"),
    [
        (Direction.UP, 50_000, False),
        (Direction.UP, 50_001, True),
        (Direction.UP, -90_000, False),
        (Direction.DOWN, -50_001, True),
        (Direction.DOWN, 90_000, False),
    ],
)
def test_an_adjustment_is_large_above_half_the_first_power_in_the_providers_favour(
    scene, direction, adjustment, flagged
):
    scene.flat(LOAD, 300_000)
    scene.read(LOAD, "2026-03-16 16:00", [300_000 + adjustment] * 9)
    amended = call(changes=((at(START), 10_000),))
    result = outcome(scene, amended, sites=(LOAD,), direction=direction)
    assert result.flags == ("large_adjustment",) * flagged


@pytest.mark.parametrize(("clock", "flags"), [("17:45", ()), ("18:00", ("estimated",))])
def test_only_an_estimate_during_the_activation_is_flagged(scene, clock, flags):
    scene.flat(LOAD, 300_000)
    scene.read(LOAD, f"2026-03-16 {clock}", [300_000], estimated=True)
    assert outcome(scene, call(), sites=(LOAD,)).flags == flags


@pytest.mark.parametrize(
    ("tenth", "sites", "flags"),
    [
        ("2026-01-30", (LOAD, OTHER_LOAD), ()),
        ("2026-01-29", (LOAD,), ("old_history",)),
        ("2026-01-29", (LOAD, OTHER_LOAD), ("old_history", "per_asset")),
    ],
)
def test_history_is_old_once_it_reaches_past_day_45(scene, tenth, sites, flags):
    for site in sites:
        scene.flat(site, 100, first="2026-03-03")
        scene.flat(site, 100, first=tenth, last=tenth)
    assert outcome(scene, call(), sites=sites).flags == flags
