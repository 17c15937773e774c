import json
import os
from collections import Counter
from datetime import datetime, timedelta
from io import StringIO
from itertools import pairwise

import numpy as np
import pytest
from allauth.account.models import EmailAddress
from django.contrib.auth import get_user_model
from django.core.management import CommandError, call_command
from django.db import transaction
from django.db.models import Max, Min
from django.test import Client
from stdnum.pt import nif

import folga.demo
from baseline.rules.explanation import Method
from flex.access.roles import STAFF, access_of
from flex.assets.models import Asset, Claim
from flex.assets.queries import lacking_documents, with_rivals
from flex.assets.rules import clean_cpe
from flex.audit.models import AuditEntry
from flex.calendar.rules import ONE_DAY, Calendar, Days, day_at, day_of
from flex.metering.models import MeterDay
from flex.programmes.models import ProgrammeVersion
from flex.providers.models import Provider
from folga.demo import build_demo, is_empty
from folga.demo.script import UNAVAILABLE_DAY
from folga.demo.simulation import weather
from folga.demo.simulation.timeline import Timeline
from settlement.closing.kind import Flexibility
from settlement.closing.queries import is_settled
from settlement.disputes.models import Dispute
from settlement.payments.models import DayResult, InstructionResult
from settlement.payments.rules.outcomes import Loss
from settlement.reserves.notes.queries import issued_notes
from settlement.reserves.results.models import DayLedger
from settlement.reserves.results.queries import current_on
from settlement.runs.models import Run
from settlement.statements.models import Line
from settlement.statements.queries import month_to_close
from tenders.awards.loading import proposal_for
from tenders.contracts.models import Contract
from tenders.contracts.progress import progress_of
from tenders.dispatch.desk import next_offer
from tenders.dispatch.models import AvailabilityNotice, Instruction

MOMENTS = {
    "new year, just after midnight": "2027-01-01T00:05:00+00:00",
    "clocks just gone forward": "2027-03-28T02:05:00+01:00",
    "summer midnight, still yesterday in UTC": "2027-06-15T00:05:00+01:00",
    "clocks just gone back, on a month's last day": "2027-10-31T01:05:00+00:00",
}
if not os.environ.get("FOLGA_DEMO_MOMENTS"):  # Each builds the whole demo.
    MOMENTS = dict(list(MOMENTS.items())[:1])


def outcome(demo, story):
    return demo.stories[story].results.get(is_current=True).outcome


def day_outcome(demo, story):
    instruction = demo.stories[story]
    return DayResult.objects.get(
        contract=instruction.contract, day=day_at(instruction.start), is_current=True
    ).outcome


def percents(result):
    return [100 * row.delivered_wh / row.target_wh for row in result.quarter_hours]


@pytest.fixture(scope="class", params=MOMENTS.values(), ids=list(MOMENTS))
def demo(request, django_db_setup, django_db_blocker):
    with django_db_blocker.unblock(), transaction.atomic():
        yield build_demo(datetime.fromisoformat(request.param))
        transaction.set_rollback(True)


@pytest.mark.django_db
class TestOnAnyDay:
    def test_it_says_that_it_is_synthetic_and_its_codes_are_valid(self, demo):
        assert AuditEntry.objects.filter(code="demo.created").count() == 1
        assert all(
            "synthetic" in one.name and nif.is_valid(one.nif) for one in Provider.objects.all()
        )
        assert all(clean_cpe(one.cpe) == one.cpe for one in Asset.objects.filter(planned=False))

    def test_last_month_is_settled_in_the_national_markets(self, demo):
        month = Days.month_of(demo.today.replace(day=1) - ONE_DAY)
        ledgers = DayLedger.objects.filter(is_current=True, day__range=(month.first, month.last))
        assert [ledger.pending for ledger in ledgers] == [0] * len(month)

    def test_a_planned_asset_lacks_documents_and_two_claims_wait(self, demo):
        assert lacking_documents(Asset.objects.filter(name="Planned battery (synthetic)"))
        waiting = with_rivals(Claim.objects.filter(status="waiting"), demo.today)
        assert sorted(claim.contested for claim in waiting) == [False, True]

    def test_readings_cover_last_month_and_end_yesterday(self, demo):
        span = MeterDay.objects.aggregate(first=Min("day"), last=Max("day"))
        assert span["first"] <= (demo.today.replace(day=1) - ONE_DAY).replace(day=1)
        assert span["last"] == demo.today - ONE_DAY

    def test_programmes_run_to_tomorrow(self, demo):
        for source in ("provider", "reference"):
            latest = ProgrammeVersion.objects.filter(source=source).latest("start")
            assert day_at(latest.start) == demo.today + ONE_DAY

    def test_nothing_has_happened_in_the_future(self, demo):
        assert not ProgrammeVersion.objects.filter(received_at__gt=demo.now)
        assert not AvailabilityNotice.objects.filter(issued_at__gt=demo.now)
        assert not Instruction.objects.filter(issued_at__gt=demo.now)
        assert not Instruction.objects.filter(acknowledged_at__gt=demo.now)

    def test_instructions_keep_to_notice_windows_and_power_and_never_overlap(self, demo):
        for contract in Contract.objects.all():
            notice = timedelta(minutes=705 if contract.product == "sustain" else 15)
            service = contract.as_service()
            calls = [one.as_call() for one in contract.instructions.order_by("start")]
            assert all(a.period.end <= b.period.start for a, b in pairwise(calls))
            assert all(one.start - one.issued_at >= notice for one in contract.instructions.all())
            for call, quarter in ((one, q) for one in calls for q in one.period):
                in_window = quarter in service.quarters_on(day_of(quarter), Calendar())
                assert in_window or call.kind == "test"
                assert call.power_at(quarter) <= contract.flexible_w

    def test_every_unit_product_and_method_earns_something(self, demo):
        paid = InstructionResult.objects.filter(is_current=True, cents__gt=0)
        assert {one.contract for one in paid} >= set(demo.contracts.values())
        assert {one.contract.product for one in paid} == {"dynamic", "secure", "sustain", "restore"}
        assert {part.method for one in paid for part in one.outcome.baseline.parts} == set(Method)
        assert len({part.method for part in outcome(demo, "mixed methods").baseline.parts}) == 3
        assert demo.stories["timely notice"].contract.assets.count() == 12

    def test_ordinary_instructions_are_well_delivered_and_unflagged(self, demo):
        ordinary = ("well delivered", "timely notice", "mixed methods", "sun", "wind")
        unnamed = InstructionResult.objects.exclude(contract__code="MGR-PILOT")
        unnamed = unnamed.filter(is_current=True, contract__award=None).exclude(
            instruction__in=demo.stories.values()
        )
        results = [*(outcome(demo, story) for story in ordinary), *(one.outcome for one in unnamed)]
        delivered = [percent for result in results for percent in percents(result)]
        assert all(result.cents > 0 and not result.flags for result in results)
        assert np.mean([60 <= percent <= 140 for percent in delivered]) > 0.95

    def test_too_little_earns_nothing_and_too_much_earns_the_target(self, demo):
        under, over = outcome(demo, "under-delivery"), outcome(demo, "over-delivery")
        assert under.quarter_hours[0].valued_wh > 0
        assert under.quarter_hours[-1].valued_wh == 0
        assert percents(over)[-1] > 140
        assert over.quarter_hours[-1].valued_wh == over.quarter_hours[-1].target_wh

    def test_instructions_are_amended_ceased_and_cancelled(self, demo):
        amended, ceased = outcome(demo, "amended"), demo.stories["ceased"]
        assert amended.quarter_hours[0].target_wh < amended.quarter_hours[-1].target_wh
        assert all(row.valued_wh for row in amended.quarter_hours)
        assert ceased.end < ceased.versions.first().end
        assert len(outcome(demo, "ceased").quarter_hours) == len(ceased.period)
        assert not demo.stories["cancelled"].results.exists()

    def test_each_flag_is_raised_by_its_story(self, demo):
        assert outcome(demo, "first in a row").flags == ()
        assert outcome(demo, "second in a row").flags == ("adjustment_moved",)
        assert min(percents(outcome(demo, "second in a row"))) > 80
        assert outcome(demo, "large adjustment").flags == ("large_adjustment",)
        assert outcome(demo, "estimated").flags == ("estimated",)

    def test_a_slow_start_fails_a_test_and_its_repeat_passes(self, demo):
        assert outcome(demo, "passed test").qualification.verdict == "passed"
        assert outcome(demo, "failed test").qualification.failed == ["b", "e"]
        assert outcome(demo, "repeated test").qualification.verdict == "passed"

    def test_availability_is_lost_in_each_way(self, demo):
        maintenance = DayResult.objects.get(
            contract=demo.contracts["BEJ-BATTERY"], day=demo.working_day(UNAVAILABLE_DAY)
        )
        assert set(maintenance.outcome.lost_quarters) == {Loss.UNAVAILABLE}
        assert outcome(demo, "declined").status == "declined"
        assert set(day_outcome(demo, "declined").lost_quarters) == {Loss.DECLINED}
        assert set(day_outcome(demo, "unanswered").lost_quarters) == {Loss.UNANSWERED}
        assert outcome(demo, "unanswered").cents == 0
        assert day_outcome(demo, "late notice").paid_quarters == 0
        assert day_outcome(demo, "timely notice").lost_quarters == {}

    def test_only_the_meter_gap_is_pending(self, demo):
        pending = InstructionResult.objects.get(is_current=True, status="pending")
        assert pending.instruction == demo.stories["meter gap"]
        assert pending.reason == "missing_readings"

    def test_only_the_untrue_programme_forfeits_a_day(self, demo):
        assert DayResult.objects.filter(forfeited=True).count() == 1
        assert day_outcome(demo, "discrepancy").forfeited
        assert outcome(demo, "discrepancy").cents == 0

    def test_a_corrected_reading_gives_a_second_result_that_pays_more(self, demo):
        first, second = demo.stories["corrected"].results.order_by("version")
        assert (first.flags, second.flags) == ("estimated", "")
        assert second.cents > first.cents > 0

    def test_two_months_are_closed_with_a_correction_and_a_dispute_and_a_third_waits(self, demo):
        correction = Line.objects.get(part="correction", statement__issued_at__isnull=False)
        # 290 kWh, and then 402 kWh, at 215 €/MWh.
        assert (correction.before_cents, correction.after_cents) == (6235, 8643)
        assert Dispute.objects.get().status == "open"
        month = month_to_close(Flexibility(), demo.now)
        assert month == (demo.today.replace(day=1) - ONE_DAY).replace(day=1)
        assert is_settled(month)

    def test_last_months_national_notes_add_up_to_its_results(self, demo):
        month = (demo.today.replace(day=1) - ONE_DAY).replace(day=1)
        notes = issued_notes().filter(month=month)
        results = current_on(Days.month_of(month))
        assert {"production", "retail"} <= {note.activity for note in notes}
        assert sum(note.net_cents for note in notes) == sum(one.cents for one in results)
        assert {note.provider_id for note in notes} == {one.provider_id for one in results}

    def test_yesterday_and_today_each_had_a_short_run(self, demo):
        runs = Run.objects.filter(started_at__gte=demo.now - ONE_DAY).order_by("started_at")
        assert [run.status for run in runs] == ["succeeded", "succeeded"]
        assert all(run.finished_at - run.started_at < timedelta(hours=1) for run in runs)

    def test_there_is_a_contract_at_each_stage(self, demo):
        stages = {
            one.contract.assets.get().name: (one.contract.status, *(t.standing for t in one.tests))
            for one in progress_of(Contract.objects.exclude(award=None))
            if one.tests
        }
        assert stages == {
            "Vidreira": ("in_force", "passed"),
            "Fábrica de laticínios": ("preparing", "passed"),
            "Tinturaria": ("preparing", "passed"),
            "Bateria do parque industrial": ("preparing", "inconclusive"),
            "Fundição": ("void", "failed", "failed"),
            "Fábrica de plásticos": ("preparing", "scheduled"),
        }

    def test_there_is_a_tender_at_each_stage(self, demo):
        assert demo.tenders["draft"].published_at is None
        assert demo.lots["open", "Maia"].takes_bids(demo.now)
        assert demo.lots["open", "Maia"].bids.exists()
        closed = proposal_for(demo.lots["closed", "Marinha Grande"]).order
        assert [place.awarded_w for place in closed.winners] == [250_000, 600_000, 200_000]
        assert demo.lots["published", "Beja"].ranking.comments_until > demo.now

    def test_the_board_has_instructions_ahead_and_running_and_a_unit_to_offer(self, demo):
        ahead = Instruction.objects.filter(start__gt=demo.now, contract__award=None)
        statuses = Counter(one.status(demo.now) for one in ahead)
        assert statuses == {"sent": 1, "accepted": 2, "declined": 1}
        assert not InstructionResult.objects.filter(instruction__in=ahead)
        assert demo.stories["running"].status(demo.now) == "running"
        offer = next_offer(ahead.get(declined=True).need, demo.now)
        assert [line.contract.code for line in offer.lines] == ["MGR-FACTORY"]

    def test_a_failure_case_awaits_its_provider(self, demo):
        case = demo.stories["under-delivery"].failures.get()
        assert (case.state, case.measures.get().responded_at) == ("open", None)


@pytest.fixture
def on_loopback(settings):
    """The test runner adds a host name of its own."""
    settings.ALLOWED_HOSTS, settings.FOLGA_SITE_URL = ["127.0.0.1"], "http://127.0.0.1:8000"


@pytest.mark.django_db
@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("FOLGA_SITE_URL", "https://flex.example.org"),
        ("ALLOWED_HOSTS", ["flex.example.org"]),
        ("SECURE_SSL_REDIRECT", True),
    ],
)
def test_the_command_refuses_a_real_site(on_loopback, settings, name, value):
    setattr(settings, name, value)
    with pytest.raises(CommandError, match="describes a real site"):
        call_command("demo")
    assert is_empty()


@pytest.mark.django_db
def test_the_command_prints_accounts_that_can_sign_in(on_loopback):
    printed = StringIO()
    call_command("demo", "--json", stdout=printed)
    document = json.loads(printed.getvalue())
    accounts = document["accounts"]
    providers = [client["provider"] for client in document["api_clients"]]
    approved = Provider.objects.filter(status=Provider.Status.APPROVED)
    assert sorted(providers) == sorted(approved.values_list("name", flat=True))
    for client in document["api_clients"] + document["operator_api_clients"]:
        form = {name: client[name] for name in ("client_id", "client_secret")}
        token = Client(SERVER_NAME="127.0.0.1").post(
            "/oauth/token/", form | {"grant_type": "client_credentials"}
        )
        assert token.status_code == 200
    assert accounts[0]["role"] == "staff"
    assert Counter(account["role"] for account in accounts) == {
        **dict.fromkeys(["staff", *STAFF, "provider_operator", "provider_viewer"], 1),
        "provider_administrator": approved.count(),
    }
    assert len({account["password"] for account in accounts}) == len(accounts)
    for account in accounts:
        user = EmailAddress.objects.get(email=account["email"], verified=True).user
        roles = set(STAFF) if account["role"] == "staff" else {account["role"]}
        assert user.check_password(account["password"])
        assert access_of(user).roles == roles
        assert account["email"].endswith(("@example.org", ".example.com"))


@pytest.mark.django_db
def test_the_table_shows_each_password_beside_its_address(on_loopback, monkeypatch):
    monkeypatch.setattr(folga.demo, "STEPS", folga.demo.STEPS[:2])
    printed = StringIO()
    call_command("demo", stdout=printed)
    rows = [line.split() for line in printed.getvalue().splitlines() if "@" in line]
    users = get_user_model().objects
    assert len(rows) == users.count() > 0
    assert all(users.get(email=email).check_password(password) for _, email, password, *_ in rows)


@pytest.mark.django_db
def test_a_database_that_holds_anything_is_refused(on_loopback):
    assert is_empty()
    Provider.objects.create(name="A real provider")
    with pytest.raises(CommandError, match="already holds data"):
        call_command("demo")
    assert Provider.objects.count() == 1


@pytest.mark.django_db
def test_a_step_that_fails_leaves_nothing_behind(on_loopback, monkeypatch):
    def fail(demo):
        assert not is_empty()
        raise OSError("The disk is full")

    monkeypatch.setattr(folga.demo, "STEPS", (*folga.demo.STEPS[:3], fail))
    with pytest.raises(OSError, match="disk is full"):
        call_command("demo")
    assert is_empty()
    assert not AuditEntry.objects.exists()


@pytest.mark.parametrize(("solstice", "daylight_hours"), [("06-21", 14.7), ("12-21", 9.3)])
def test_the_sun_shines_as_long_as_it_does_at_38_degrees_north(solstice, daylight_hours):
    # 2/15 × arccos(∓tan 38° × tan 23.45°)
    day = datetime.fromisoformat(f"2027-{solstice}").date()
    output = weather.solar(Timeline(Days(day, day)), name="a", area="b", coordinates=(38, -8))
    assert np.count_nonzero(output) / 4 == pytest.approx(daylight_hours, abs=0.3)
