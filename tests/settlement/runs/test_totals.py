"""A day of these units earns 3.75 €, and an instruction met exactly 30 €."""

from collections import Counter
from datetime import date
from decimal import Decimal

import pytest

from flex.access.roles import SYSTEM, Role
from flex.calendar.rules import Days
from settlement.closing.operations import review_payments
from settlement.payments.models import DayResult, InstructionResult
from settlement.payments.queries import unit_totals
from settlement.runs import batch
from settlement.runs.operations import run_settlement
from settlement.totals.models import MonthTotal
from tenders.dispatch.records import record_unavailability, revise_instruction
from tenders.dispatch.rules import Kind
from tests.settlement.pages import site
from tests.settlement.pages.site import at, settle, url

MARCH, APRIL = date(2026, 3, 1), date(2026, 4, 1)
FOUR_DAYS = Days(date(2026, 3, 30), date(2026, 4, 2))
IN_MARCH, IN_APRIL = "2026-03-31 18:00", "2026-04-01 18:00"


@pytest.fixture
def call(provider):
    """Return a unit's instruction of March. It has one in April too, and so has another unit."""
    site.battery_call(provider, start=IN_APRIL, days=FOUR_DAYS)
    call = site.battery_call(provider, start=IN_MARCH, days=FOUR_DAYS)
    site.read(call.contract.assets.get(), {IN_APRIL: [-100] * 4})
    site.instruct(call.contract, IN_APRIL)
    settle()
    return call


def sums_of_the_outcomes():
    sums = Counter()
    for row in DayResult.objects.filter(is_current=True):
        key = row.contract_id, row.day.replace(day=1)
        sums[*key, "days"] += 1
        sums[*key, "paid_quarters"] += row.outcome.paid_quarters
        [own] = unit_totals([row.contract], Days.month_of(row.day))
        sums[*key, "availability_cents"] = own.availability_cents
    for row in InstructionResult.objects.filter(is_current=True):
        key, outcome = (row.contract_id, row.day.replace(day=1)), row.outcome
        sums[*key, "tests" if outcome.kind is Kind.TEST else "instructions"] += 1
        sums[*key, "utilisation_cents"] += outcome.cents
    return +sums


def cents(call):
    """Return the unit's availability and utilisation by month, having checked every total."""
    names = ("days", "paid_quarters", "availability_cents", "tests", "instructions")
    stored = {
        (row.contract_id, row.month, name): getattr(row, name)
        for row in MonthTotal.objects.all()
        for name in (*names, "utilisation_cents")
    }
    assert +Counter(stored) == sums_of_the_outcomes()
    own = MonthTotal.objects.filter(contract=call.contract)
    return {row.month: (row.availability_cents, row.utilisation_cents) for row in own}


def revise(call, **state):
    revise_instruction(call, cause="amended", by=SYSTEM, **state)
    settle("2026-04-06 03:00")


def test_totals_follow_a_correction_a_withholding_and_a_cancellation(call):
    assert cents(call) == {MARCH: (750, 3000), APRIL: (750, 3000)}
    site.read(call.contract.assets.get(), {IN_MARCH: [-80] * 4})
    settle()
    assert cents(call) == {MARCH: (750, 2400), APRIL: (750, 3000)}
    for withhold, paid in ((True, 0), (False, 2400)):
        decision = {"withhold": withhold, "reason": "Checked", "now": at("2026-04-05 09:00")}
        review_payments(results=call.results.filter(is_current=True), **decision, by=SYSTEM)
        assert cents(call) == {MARCH: (750, paid), APRIL: (750, 3000)}
    revise(call, cancelled=True)
    assert cents(call) == {MARCH: (750, 0), APRIL: (750, 3000)}


def test_totals_follow_lost_availability(call):
    span = {"start": at("2026-04-02 18:00"), "end": at("2026-04-02 19:00")}
    record_unavailability(contract=call.contract, **span, by=SYSTEM)
    settle()
    assert cents(call) == {MARCH: (750, 3000), APRIL: (625, 3000)}


def test_an_instruction_moved_to_another_month_leaves_the_first(call):
    site.read(call.contract.assets.get(), {"2026-04-02 18:00": [-100] * 4})
    revise(call, start=at("2026-04-02 18:00"), end=at("2026-04-02 19:00"))
    assert cents(call) == {MARCH: (750, 0), APRIL: (750, 6000)}


def test_a_late_note_of_an_answer_counts_though_the_result_is_the_same(call):
    revise(call, acknowledged_at=at("2026-03-31 17:37"))
    assert call.results.count() == 1
    assert MonthTotal.objects.get(contract=call.contract, month=MARCH).answer_seconds == 7 * 60


def test_a_month_with_only_a_test_is_in_the_earnings_alone_until_it_is_cancelled(call, client_as):
    test = site.instruct(call.contract, "2026-02-10 10:00", kind=Kind.TEST)
    settle()
    client, february = client_as(Role.AUDITOR), date(2026, 2, 1)
    assert cents(call)[february] == (0, 0)
    page = client.get(url("earnings"), {"month": "2026-02"}).context
    [row] = page["table"].data
    assert (row.called, row.waiting, page["sums"].pending) == (1, 1, 1)
    rows = client.get(url("report")).context["table"].data
    assert [row["month"] for row in rows] == [MARCH, APRIL]
    revise(test, cancelled=True)
    assert february not in cents(call)


def test_results_are_not_stored_without_their_totals(call, monkeypatch):
    def fail(touched):
        raise RuntimeError("The disk is full.")

    site.read(call.contract.assets.get(), {IN_MARCH: [-80] * 4})
    monkeypatch.setattr(batch, "rewrite_totals", fail)
    assert run_settlement(now=at("2026-04-06 03:00"), by=SYSTEM).failures.exists()
    assert cents(call) == {MARCH: (750, 3000), APRIL: (750, 3000)}


def test_the_units_earnings_sort_by_every_column(call, provider, client_as):
    site.unit(provider, days=Days(APRIL, APRIL), availability_price=Decimal(1))
    settle()
    client = client_as(Role.AUDITOR)
    for column in client.get(url("earnings")).context["table"].columns:
        rows = client.get(url("earnings"), {"sort": column.name}).context["table"].data
        assert sorted(row.cents for row in rows) == [30, 3750, 3750]
        if column.name in ("cents", "hours", "instructions"):
            assert rows[0].cents == 30
