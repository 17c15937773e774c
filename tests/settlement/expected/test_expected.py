import pytest
from django.urls import reverse

from flex.access.roles import Role
from flex.assets.rules import Direction, Technology
from settlement.expected.queries import expected_baseline
from settlement.expected.rules import Caveat
from tenders.contracts.rules import Product
from tests.factories.dispatch import answer, issue
from tests.settlement.pages.site import START, asset, read, settle, text_of, unit


@pytest.fixture
def factory(provider):
    """It drew 400 kW on each of the ten working days before."""
    meter = asset(provider, Technology.LOAD)
    read(meter, {f"2026-03-{day:02} 16:00": [400] * 12 for day in (*range(2, 7), *range(9, 14))})
    return meter


def figures(instruction):
    rows = expected_baseline(instruction).quarter_hours
    return {(row.baseline_w, row.lowest_w, row.aim_w, row.highest_w) for row in rows}


def test_the_reference_value_shows_first_and_the_adjustment_once_it_is_measured(provider, factory):
    instruction = issue(unit(provider, [factory]))
    read(factory, {"2026-03-16 16:00": [410] * 7})
    assert figures(instruction) == {(400_000, 260_000, 300_000, 340_000)}
    assert expected_baseline(instruction).caveats == [Caveat.NO_ADJUSTMENT_YET]
    read(factory, {"2026-03-16 17:45": [410]})
    assert figures(instruction) == {(410_000, 270_000, 310_000, 350_000)}
    assert expected_baseline(instruction).caveats == []


def test_a_dynamic_unit_waits_for_no_adjustment(provider, factory):
    instruction = issue(unit(provider, [factory, asset(provider)], product=Product.DYNAMIC))
    assert figures(instruction) == {(400_000, 260_000, 300_000, 340_000)}
    assert expected_baseline(instruction).caveats == []


@pytest.mark.parametrize("direction", list(Direction))
def test_both_edges_are_paid_in_full_and_a_watt_hour_beyond_is_not(provider, direction):
    battery = asset(provider)
    instruction = answer(issue(unit(provider, [battery], direction=direction), power_w=33_333))
    row = expected_baseline(instruction).quarter_hours[0]
    near, far = sorted((row.lowest_w, row.highest_w), key=abs)
    step = -4 if direction is Direction.UP else 4
    read(battery, {START: [watts / 1000 for watts in (near - step, near, far, far + step)]})
    settle()
    # The target is 8,333 Wh, of which 60 % is 4,999.8 and 140 % is 11,666.2.
    valued = [one.valued_wh for one in instruction.results.get().outcome.quarter_hours]
    assert valued == [0, 5000, 11_666, 8333]
    assert row.aim_w == step // 4 * 33_333


@pytest.mark.parametrize(
    ("technology", "details", "reason"),
    [
        (Technology.LOAD, {}, "too few earlier days"),
        (Technology.SOLAR, {}, "cannot be known in advance"),
        (Technology.CHP, {"wholesale_programme": True}, "No programme covered"),
    ],
)
def test_an_unknown_baseline_says_why_and_gives_the_move(
    provider, client_as, technology, details, reason
):
    instruction = issue(unit(provider, [asset(provider, technology, **details), asset(provider)]))
    page = reverse("settlement:expected", args=[instruction.pk])
    text = text_of(client_as(Role.PROVIDER_VIEWER).get(page))
    assert figures(instruction) == {(None, None, None, None)}
    assert reason in text
    assert "Provisional" in text
    assert "18:00 100.0 60.0 to 140.0" in text


def test_a_declined_instruction_has_none(provider):
    assert expected_baseline(answer(issue(unit(provider)), False)) is None
