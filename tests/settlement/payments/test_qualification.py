import pytest

from flex.assets.rules import Direction, Site, Technology
from tenders.dispatch.rules import Kind
from tests.baseline.scene import BATTERY, CHP, START, Scene, moment
from tests.settlement.payments.examples import call, outcome

BEFORE = "2026-03-16 17:45"
SECOND_BATTERY = Site("second battery", Technology.STORAGE, 600_000)


@pytest.fixture
def scene():
    return Scene()


def deliver(scene, first=100_000, second=100_000, var=(1000, 1000, 1000), **reading):
    scene.read(BATTERY, BEFORE, [0, -first, -second], var=var, **reading)


def verdict(scene, unit=None, **changes):
    judged = outcome(scene, call(2, kind=Kind.TEST, **changes), **unit or {}).qualification
    return judged.verdict, "".join(judged.failed)


@pytest.mark.parametrize(
    ("first", "second", "expected"),
    [
        (60_000, 140_000, ("passed", "")),
        (59_996, 100_000, ("failed", "be")),
        (100_000, 59_996, ("failed", "ce")),
        (100_000, 140_004, ("failed", "e")),
        (-100_000, -100_000, ("failed", "bce")),
    ],
)
def test_the_verdict_goes_by_signed_delivery(scene, first, second, expected):
    deliver(scene, first, second)
    assert verdict(scene) == expected


def test_a_down_unit_delivers_by_importing_more(scene):
    deliver(scene, -100_000, -100_000)
    assert verdict(scene, {"direction": Direction.DOWN}) == ("passed", "")


@pytest.mark.parametrize(
    ("answered", "failed"), [(moment(START), ""), (moment(f"{START}:01"), "a"), (None, "a")]
)
def test_the_answer_must_come_no_later_than_the_start(scene, answered, failed):
    deliver(scene)
    assert verdict(scene, acknowledged_at=answered)[1] == failed


def test_a_declined_test_fails_on_a_alone(scene):
    assert verdict(scene, declined=True) == ("failed", "a")


def test_a_pending_or_estimated_test_is_inconclusive_and_nothing_else_is_judged(scene):
    assert verdict(scene, acknowledged_at=None) == ("inconclusive", "")
    deliver(scene, 0, 0, estimated=True)
    assert verdict(scene, acknowledged_at=None) == ("inconclusive", "")


@pytest.mark.parametrize(
    ("var", "holds"),
    [
        ((1000, 1149, 0), True),
        ((1000, 1000, 1150), False),
        ((1000, -1, 1000), False),
        ((-1000, -1149, -1), True),
        ((-1000, -1150, -1), False),
        ((0, 0, 0), True),
        ((0, 0, 1), False),
    ],
)
def test_reactive_power_keeps_its_sign_and_stays_strictly_below_115_percent(scene, var, holds):
    deliver(scene, var=var)
    assert verdict(scene, reactive_waived=True) == (("passed", "") if holds else ("failed", "f"))
    service = outcome(scene, call(2))
    assert (service.flags, service.cents) == (() if holds else ("reactive",), 1000)


@pytest.mark.parametrize("var", [None, (None, 1000, 1000), (1000, 9000, None)])
def test_unknown_reactive_power_is_inconclusive_until_waived(scene, var):
    deliver(scene, var=var)
    assert verdict(scene) == ("inconclusive", "")
    assert verdict(scene, reactive_waived=True) == ("passed", "")
    assert verdict(scene, acknowledged_at=None) == ("failed", "a")


@pytest.mark.parametrize(("var", "failed"), [((None, 9000, 9000), ""), ((1000, 1300, 0), "f")])
def test_reactive_power_is_summed_over_the_assets_read_before_the_start(scene, var, failed):
    deliver(scene)
    scene.read(SECOND_BATTERY, BEFORE, [0, 0, 0], var=var)
    assert verdict(scene, {"sites": (BATTERY, SECOND_BATTERY)})[1] == failed


def test_a_test_on_a_forfeited_day_is_valued_at_zero_and_can_still_pass(scene):
    deliver(scene)
    scene.read(CHP, START, [-100, -100])
    scene.programme("reference", "2026-03-15 12:00", [100, 100])
    result = outcome(scene, call(2, kind=Kind.TEST), sites=(BATTERY, CHP))
    assert (result.set_wh, result.flags) == (0, ("programme_discrepancy",))
    assert result.qualification.verdict == "passed"
