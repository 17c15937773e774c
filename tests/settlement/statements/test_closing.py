from datetime import date
from decimal import Decimal

import pytest
from django.core.exceptions import PermissionDenied
from django.core.management import CommandError, call_command

from flex.access.roles import SYSTEM, Role
from flex.calendar.rules import Days
from flex.changes.models import InputChange
from flex.notifications.models import Notice
from flex.parameters.operations import amend_parameter
from flex.providers.models import Provider
from settlement.closing import operations as decisions
from settlement.closing.proofs import EvidenceDiffers
from settlement.closing.queries import is_settled, obstacles, results_to_review
from settlement.runs.models import UnitProgress
from settlement.statements import operations
from settlement.statements.kinds import kind_of
from settlement.statements.models import Closing
from settlement.statements.queries import month_to_close, visible_to
from settlement.statements.rules import vat_cents
from tests.factories.statements import (
    APRIL,
    MARCH,
    MAY,
    after,
    approve,
    batteries,
    called,
    close,
    deliver,
    prepare,
    settle,
)
from tests.settlement.stored_market import current, march

WHEN = {"now": after(MARCH), "by": SYSTEM}


def review(*instructions, withhold=False, reason="Looked at it"):
    results = [current(one) for one in instructions]
    decisions.review_payments(results=results, withhold=withhold, reason=reason, **WHEN)


def test_a_statement_adds_vat_once_to_availability_and_utilisation(provider, user_with):
    member = user_with(Role.PROVIDER_VIEWER)
    called(batteries(provider), kw=87)
    (statement,) = close()
    # 2 days × 3 € + 87 kWh × 0.30 € = 32.10 €, of which 23 % is 7.383 €.
    assert (statement.number, statement.net_cents, statement.vat_cents) == ("FLX-000001", 3210, 738)
    assert "FLX-000001" in Notice.objects.get(user=member).subject_text


@pytest.mark.parametrize(("net", "vat"), [(50, 12), (-50, -12), (2, 0), (0, 0)])
def test_half_a_cent_of_vat_goes_away_from_zero(net, vat):
    assert vat_cents(net_cents=net, percent=Decimal(23)) == vat


def test_vat_is_that_of_the_months_last_day_or_the_providers_own(provider):
    islander = Provider.objects.create(name="Açores")
    islander.vat_rates.create(applies_from=MARCH, percent=16, reason="Region")
    for day, value in ((date(2026, 3, 31), 20), (APRIL, 25)):
        amend_parameter(name="vat_percent", applies_from=day, value=Decimal(value), by=SYSTEM)
    batteries(provider), batteries(islander)
    assert [one.vat_cents for one in close()] == [120, 96]


def test_months_close_once_in_order_and_only_after_they_end(provider):
    batteries(provider, days=Days(date(2026, 3, 31), APRIL))
    settle(APRIL)
    assert month_to_close(kind_of("flexibility"), march(31, 22, 59)) is None
    assert month_to_close(kind_of("flexibility"), march(31, 23)) == MARCH  # Lisbon's midnight.
    with pytest.raises(operations.NotTheMonthToClose):
        prepare(APRIL)
    close(MARCH)
    with pytest.raises(operations.NotTheMonthToClose):
        prepare(MARCH)
    assert [one.number for one in close(APRIL)] == ["FLX-000002"]


def test_a_month_that_is_not_wholly_settled_cannot_be_prepared(provider):
    instruction = called(batteries(provider))
    settle()
    deliver(instruction, 90)
    with pytest.raises(operations.MonthNotReady, match="settle first"):
        prepare()
    settle()
    batteries(provider)
    InputChange.objects.all().delete()
    with pytest.raises(operations.MonthNotReady, match="settle first"):
        prepare()


def test_an_instruction_with_no_result_stops_a_closing_even_if_it_left_no_note(provider):
    unit = batteries(provider)
    settle(APRIL)
    assert is_settled(MARCH)
    called(unit)
    InputChange.objects.all().delete()
    assert not is_settled(MARCH, trust_earlier=True)
    assert is_settled(APRIL, trust_earlier=True)
    assert obstacles(APRIL)


def test_a_unit_from_a_case_is_stated_for_the_days_on_record(provider):
    unit = batteries(provider, days=Days.month_of(MARCH))
    on_record = {"case_first_day": date(2026, 3, 9), "case_last_day": date(2026, 3, 12)}
    UnitProgress.objects.create(contract=unit, **on_record)
    assert close()[0].evidence.get().cents == 1200


def test_the_command_prepares_in_an_officers_name(provider, user_with):
    batteries(provider)
    settle()
    officer, auditor = user_with(Role.SETTLER), user_with(Role.AUDITOR)
    with pytest.raises(CommandError, match="no settlement officer"):
        call_command("prepare_statements", "--by", auditor.username)
    call_command("prepare_statements", "--by", officer.username)
    assert Closing.objects.values_list("month", "prepared_by").get() == (MARCH, officer.pk)


def test_results_that_the_data_does_not_give_are_never_stated(provider):
    instruction = called(batteries(provider))
    settle()
    deliver(instruction, 90)
    InputChange.objects.all().delete()
    with pytest.raises(EvidenceDiffers):
        prepare()
    assert not Closing.objects.exists()


def test_a_review_holds_only_for_the_result_that_was_reviewed(provider):
    backwards = called(batteries(provider), kw=-100)
    settle()
    with pytest.raises(operations.MonthNotReady, match="to review: 1"):
        prepare()
    seen = current(backwards)
    review(backwards)
    assert results_to_review(MARCH) == []
    deliver(backwards, -90)
    settle()
    assert results_to_review(MARCH) == [current(backwards)]
    with pytest.raises(decisions.ResultChanged):
        decisions.review_payments(results=[seen], withhold=True, reason="Wrong way", **WHEN)


def test_a_withheld_payment_is_stated_at_nothing_with_its_reason(provider):
    backwards = called(batteries(provider), kw=-100)
    settle()
    with pytest.raises(decisions.ReasonNeeded):
        review(backwards, withhold=True, reason=" ")
    seen = current(backwards)
    for _click in range(2):
        decisions.review_payments(results=[seen], withhold=True, reason="Wrong way", **WHEN)
    assert seen.reviews.count() == 1
    line = prepare().statements.get().lines.get(heading="utilisation")
    assert (line.cents, line.details["withholding_reason"]) == (0, "Wrong way")


def test_excluding_the_silent_asset_settles_the_rest_but_never_excludes_all(provider):
    partly, wholly = called(batteries(provider, 2)), called(batteries(provider), kw=None)
    settle()
    results = [current(partly), current(wholly)]
    with pytest.raises(decisions.InvalidExclusion, match="no asset"):
        decisions.exclude_lacking_assets(results=results, reason="Dead meter", **WHEN)
    partly.refresh_from_db()
    assert partly.excluded_cpes == []
    decisions.exclude_lacking_assets(results=[current(partly)], reason="Dead meter", **WHEN)
    assert current(partly).cents == 3000


def test_a_pending_instruction_is_listed_each_month_until_it_is_paid(provider):
    late = called(batteries(provider, days=Days(date(2026, 3, 16), APRIL)), kw=None)
    for month, part in ((MARCH, "current"), (APRIL, "carried")):
        line = close(month)[0].lines.get(pending=True)
        assert (line.part, line.month, line.cents) == (part, MARCH, 0)
    deliver(late, 100)
    line = close(MAY)[0].lines.get()
    assert (line.part, line.cents, line.pending) == ("correction", 3000, False)
    assert line.cause == "It was pending, and has now been worked out."


def test_a_later_change_is_a_correction_with_before_after_and_cause(provider):
    instruction = called(batteries(provider))
    close()
    deliver(instruction, 80)
    (statement,) = close(APRIL)
    line = statement.lines.get()
    assert (line.before_cents, line.after_cents, line.cents) == (3000, 2400, -600)
    assert line.cause == "Meter readings were corrected."
    assert statement.total_cents == -738
    assert statement.evidence.values_list("month", "cents").get() == (MARCH, 3000)
    assert close(MAY) == []


def test_whoever_prepared_cannot_approve_unless_the_operator_allows_it(
    provider, user_with, settings
):
    first, member = user_with(Role.SETTLER), user_with(Role.PROVIDER_ADMINISTRATOR)
    batteries(provider)
    settle()
    draft = prepare(by=first)
    assert not visible_to(member).exists()
    with pytest.raises(operations.SecondPersonNeeded):
        approve(draft, by=first)
    with pytest.raises(PermissionDenied):
        approve(draft, by=user_with(Role.AUDITOR))
    settings.FOLGA_SECOND_APPROVER = False
    approve(draft, by=first)
    assert visible_to(member).count() == 1
    with pytest.raises(operations.AlreadyIssued):
        operations.discard_draft(closing=draft, by=first)


def test_a_draft_whose_results_changed_is_refused_and_uses_no_number(provider):
    instruction = called(batteries(provider))
    settle()
    draft = prepare()
    assert prepare() == draft
    deliver(instruction, 80)
    with pytest.raises(operations.MonthNotReady):
        approve(draft)
    settle()
    with pytest.raises(operations.DraftOutOfDate, match="Prepare them again"):
        approve(draft)
    fresh = prepare()
    with pytest.raises(operations.DraftOutOfDate, match="replaced"):
        approve(draft)
    assert approve(fresh).statements.values_list("number", "net_cents").get() == (
        "FLX-000001",
        3000,
    )
