"""Monthly notes, from offers to corrections. Every amount and date was worked from the rules."""

import io
from datetime import UTC, date, datetime
from decimal import Decimal

import pytest
from django.urls import reverse
from django.utils import timezone
from pypdf import PdfReader
from python_calamine import load_workbook

from flex.access.roles import SYSTEM, Role
from flex.notifications.models import Notice
from flex.notifications.packing import unpack
from flex.providers.models import Provider
from flex.web import exports
from settlement.disputes import operations as disputes
from settlement.reserves.notes.navigation import months_to_correct, notes_to_check
from settlement.runs.jobs import daily_settlement
from settlement.statements import operations
from settlement.statements.invoicing import StillContested, record_payment
from settlement.statements.kinds import kind_of
from settlement.statements.models import Statement
from settlement.statements.navigation import months_to_close
from tenders.reserves.units.models import ReserveUnit
from tests.factories.day_ahead import stored_prices
from tests.factories.market_days import a_day, call, offer_reserve
from tests.factories.reserve_results import a_running_unit, all_is_usual, report, settle

pytestmark = pytest.mark.django_db
DAY, MAY, JUNE = date(2025, 5, 20), date(2025, 5, 1), date(2025, 6, 1)
NOTES = kind_of("reserves")


def on(month, day, year=2025, hour=10):
    return datetime(year, month, day, hour, tzinfo=UTC)


@pytest.fixture
def clock(monkeypatch):
    return lambda now: monkeypatch.setattr(timezone, "now", lambda: now)


@pytest.fixture
def market(provider):
    """At 50 €, GEN is called for 40 MWh at 80 € and is read as giving 30. MILL is 30 MWh short."""
    day = a_day(DAY)
    stored_prices(DAY)
    all_is_usual(DAY)
    offer_reserve(day, a_running_unit(provider, "GEN", 100, {1: 130}, DAY), (1, "up", 40, 80))
    call(day, "up", 40, minutes=60)
    a_running_unit(provider, "MILL", -100, {1: -130}, DAY)
    daily_settlement()


@pytest.fixture
def note(market):
    return issue(MAY, on(6, 6))["production"]


def prepare(month, now):
    return operations.prepare_month(kind=NOTES, month=month, now=now, by=SYSTEM)


def issue(month, now):
    closing = operations.approve_month(closing=prepare(month, now), now=now, by=SYSTEM)
    return {one.activity: one for one in closing.statements.all()}


def tell(kind, value, code="GEN"):
    report(kind, ReserveUnit.objects.get(code=code), value, 1, day=DAY)


def contest(note, now):
    line = note.lines.get(heading="undelivered")
    return disputes.open_dispute(line=line, text="We gave all 40 MWh.", now=now, by=SYSTEM)


def uphold(dispute, now):
    return disputes.uphold_dispute(dispute=dispute, text="It was misread.", now=now, by=SYSTEM)


def lines(note):
    return list(note.lines.values_list("part", "heading", "cents"))


def sheets_of(file):
    book = load_workbook(io.BytesIO(file.content))
    return {name: book.get_sheet_by_name(name).to_python() for name in book.sheet_names}


def stands(note, now):
    standing = NOTES.standing(note, now)
    return list(standing.provisional_because), standing.acceptance


def test_offers_lead_to_a_note_that_is_issued_contested_and_corrected(market):
    made, used = (may := issue(MAY, on(6, 6)))["production"], may["consumption"]
    # ERD = -3,200 + 50 × 40 over W = 40 MWh, so a missing MWh costs 50 + 30 €.
    assert lines(made) == [
        ("current", "tertiary_energy", 320_000),
        ("current", "undelivered", -80_000),
    ]
    assert lines(used) == [("current", "imbalance", -240_000)]
    assert (made.number, made.vat_cents, made.total_cents) == ("NLM-000002", 55_200, 295_200)
    assert (used.number, used.total_cents) == ("NLM-000001", -295_200)

    dispute = contest(made, on(6, 12))
    with pytest.raises(disputes.NothingToCorrect):
        uphold(dispute, on(6, 13))
    tell("metered_energy", 140)
    uphold(dispute, on(6, 13))
    assert stands(used, on(6, 17)) == (["changed"], "accepted")

    june = issue(JUNE, on(7, 7))
    # Now ERD = -3,200 + 50 × 30, and MILL bears it all: 1,500 + 1,700 €.
    assert lines(june["production"]) == [("correction", "undelivered", 80_000)]
    assert lines(june["consumption"]) == [("correction", "imbalance", -80_000)]
    assert june["production"].total_cents == 98_400
    assert f"Dispute {dispute} was upheld." in june["production"].lines.get().cause
    assert stands(used, on(7, 8)) == ([], "accepted")
    # May's line still opens to the version that it stated.
    [before], [after] = (NOTES.workings(one.lines.get()) for one in (used, june["consumption"]))
    assert (before.cents, after.cents) == (-240_000, -320_000)
    assert issue(date(2025, 7, 1), on(8, 5)) == {}


def test_may_2025_has_its_three_deadlines(note, client_as, provider):
    due = [note.details[name] for name in ("issue_by", "contest_by", "correct_by")]
    assert due == ["2025-06-06", "2025-06-16", "2026-04-06"]
    # Lisbon is an hour ahead of UTC on both days.
    assert stands(note, on(6, 16, hour=22)) == ([], "awaited")
    assert stands(note, on(6, 16, hour=23)) == ([], "accepted")
    page = client_as(Role.PROVIDER_VIEWER, provider, "en").get(note.get_absolute_url()).text
    assert all(text in page for text in ("Monthly note NLM-000002", "Final.", "Production"))
    assert "issued late" not in page


def test_a_late_note_says_so_and_its_other_deadlines_move(market):
    note = issue(MAY, on(6, 9))["production"]
    assert (note.details["contest_by"], note.details["correct_by"]) == ("2025-06-17", "2026-04-09")
    assert "issued late" in dict(NOTES.standing(note, None).facts)["Deadline to issue"]


def test_home_pages_count_down_and_the_notice_gives_the_deadline(market, user_with, provider):
    officer, agent = user_with(Role.SETTLER), user_with(Role.PROVIDER_VIEWER, provider)
    assert [one.due.date() for one in months_to_close(officer, on(6, 2))] == [date(2025, 6, 6)]
    issue(MAY, on(6, 6))
    assert [one.due.date() for one in notes_to_check(agent, on(6, 16))] == [date(2025, 6, 16)] * 2
    assert list(notes_to_check(agent, on(6, 17))) == []
    assert "Unless you contest it by" in unpack(Notice.objects.filter(user=agent)[0].body)
    tell("metered_energy", None)
    settle()
    assert [one.due.date() for one in months_to_correct(officer, on(7, 1))] == [date(2026, 4, 6)]
    assert list(months_to_correct(officer, on(4, 7, 2026))) == []


def test_a_claim_in_time_holds_the_payment_until_it_is_decided(note):
    dispute, paid = contest(note, on(6, 16)), {"paid_on": date(2025, 6, 20), "by": SYSTEM}
    assert stands(note, on(6, 20)) == (["claim"], "contested")
    with pytest.raises(StillContested):
        record_payment(statement=note, now=on(6, 20), **paid)
    disputes.reject_dispute(dispute=dispute, text="It is right.", now=on(6, 20), by=SYSTEM)
    record_payment(statement=note, now=on(6, 20), **paid)
    assert note.invoicing.paid_on == date(2025, 6, 20)


def test_a_later_claim_affects_only_later_notes(note):
    dispute = contest(note, on(6, 17))
    assert stands(note, on(6, 20)) == (["claim"], "accepted")
    record_payment(statement=note, paid_on=date(2025, 6, 20), now=on(6, 20), by=SYSTEM)
    tell("metered_energy", 140)
    uphold(dispute, on(6, 23))
    assert issue(JUNE, on(7, 7))["production"].net_cents == 80_000
    assert Statement.objects.get(pk=note.pk).net_cents == 240_000


@pytest.mark.parametrize(("day", "corrected"), [(6, 2), (7, 0)])
def test_after_ten_months_a_month_is_no_longer_corrected(note, day, corrected):
    tell("metered_energy", 140)
    settle()
    assert len(issue(date(2026, 3, 1), on(4, day, 2026))) == corrected


def test_a_draft_cannot_carry_a_correction_past_its_deadline(note):
    tell("metered_energy", 140)
    settle()
    draft = prepare(date(2026, 3, 1), on(4, 6, 2026))
    with pytest.raises(operations.DraftOutOfDate):
        operations.approve_month(closing=draft, now=on(4, 7, 2026), by=SYSTEM)


def test_no_claim_is_opened_or_upheld_once_no_note_could_carry_it(note):
    dispute = contest(note, on(4, 1, 2026))
    issue(date(2026, 3, 1), on(4, 2, 2026))
    tell("metered_energy", 140)
    with pytest.raises(disputes.NoLongerCorrectable):
        uphold(dispute, on(4, 3, 2026))
    assert stands(note, on(4, 7, 2026)) == (["claim"], "accepted")
    disputes.reject_dispute(dispute=dispute, text="Too late.", now=on(4, 7, 2026), by=SYSTEM)
    with pytest.raises(disputes.NoLongerCorrectable):
        contest(note, on(4, 7, 2026))


def test_pending_items_are_stated_and_later_made_good(market):
    tell("metered_energy", None, "MILL")
    settle()
    may = issue(MAY, on(6, 6))
    assert may["consumption"].details["provisional_at_issue"] == ["pending"]
    line = may["consumption"].lines.get(heading="imbalance")
    assert NOTES.note(line) == "Pending periods: 1. The metered energy is missing."
    tell("metered_energy", -130, "MILL")
    settle()
    assert issue(JUNE, on(7, 7))["consumption"].net_cents == -240_000
    assert [stands(one, on(7, 7))[0] for one in may.values()] == [[]] * 2


def test_a_note_is_provisional_for_an_estimate_until_the_reading_is_confirmed(market):
    tell("reading_estimated", 1, "MILL")
    settle()
    note = issue(MAY, on(6, 6))["consumption"]
    assert stands(note, on(6, 6))[0] == ["estimated"]
    tell("reading_estimated", 0, "MILL")
    settle()
    assert stands(note, on(6, 6))[0] == []
    assert list(NOTES.standing(note, None).provisional_because) == ["estimated"]


def test_a_month_whose_data_changed_must_be_settled_first(market, client_as, clock):
    tell("metered_energy", 140)
    with pytest.raises(operations.MonthNotReady, match="Settle them first"):
        prepare(MAY, on(6, 6))
    clock(on(6, 6))
    officer, url = client_as(Role.SETTLER, None, "en"), reverse("settlement:reserve-notes")
    assert "Prepare the notes" not in officer.get(url).text
    settle()
    assert "Prepare the notes" in officer.get(url).text


def test_a_correction_stays_with_the_agent_and_activity_that_were_stated(note):
    buyer = Provider.objects.create(name="Buyer", status=Provider.Status.APPROVED)
    ReserveUnit.objects.filter(code="MILL").update(activity="retail", provider=buyer)
    tell("metered_energy", 140)
    settle()
    june = issue(JUNE, on(7, 7))
    assert {(key, one.provider_id) for key, one in june.items()} == {
        ("production", note.provider_id),
        ("consumption", note.provider_id),
    }


def test_the_files_and_the_api_give_each_period_with_its_inputs(note, client_as, api_as, provider):
    agent = client_as(Role.PROVIDER_VIEWER, provider, "en")
    files = {one: agent.get(note.get_absolute_url(), {"export": one}) for one in ("pdf", "xlsx")}
    text = PdfReader(io.BytesIO(files["pdf"].content)).pages[0].extract_text()
    assert all(one in text for one in ("NLM-000002", "16/06/2025", "06/04/2026"))
    head, *rows = sheets_of(files["xlsx"])["Periods"]
    rows = [dict(zip(head, row, strict=True)) for row in rows]
    assert [(row["Period"], row["Amount (€)"]) for row in rows] == [(1, 3200), (1, -800)]
    assert (rows[0]["Price (EUR/MWh)"], rows[1]["Day-ahead price (PE) (EUR/MWh)"]) == (80, 50)

    api, line = api_as(provider, ["results:read"]), note.lines.get(heading="tertiary_energy")
    whole = api.get(reverse("folga_api:statement", args=[note.pk])).json()
    assert (whole["activity"], whole["standing"]["provisional"]) == ("production", False)
    [period] = api.get(reverse("folga_api:statement_line", args=[line.pk])).json()["periods"]
    assert (period["start"], period["amount_eur"]) == ("2025-05-19T22:00:00Z", "3200.00")
    inputs = {one["name"]: Decimal(one["value"]) for one in period["inputs"]}
    assert (inputs["energy"], inputs["price"]) == (40, 80)
    assert period["working"] in agent.get(line.get_absolute_url()).text


def test_a_sheet_that_is_full_carries_on_in_another(monkeypatch):
    monkeypatch.setattr(exports, "MOST_ROWS", 3)
    more = {"Periods": [["n"], *([n] for n in range(5))]}
    file = exports.download([["line"]], name="note", kind="xlsx", sheets=more)
    assert [[row[0] for row in rows] for rows in sheets_of(file).values()][1:] == [
        ["n", 0, 1],
        ["n", 2, 3],
        ["n", 4],
    ]


def test_with_the_national_markets_off_notes_open_but_none_is_offered(note, client_as, settings):
    settings.FOLGA_NATIONAL_MARKETS = False
    officer, line = client_as(Role.SETTLER, None, "en"), note.lines.first()
    for url in (reverse("settlement:statements"), note.get_absolute_url(), line.get_absolute_url()):
        page = officer.get(url)
        assert page.status_code == 200
        assert "/reserves/" not in page.text.partition("<main")[2]
    assert "3,200.00" in page.text
    url = reverse("settlement:prepare-month", args=["reserves", JUNE])
    assert officer.post(url).status_code == 404
    assert [one for one in months_to_close(officer.user, on(7, 7)) if one.due] == []


def test_notices_call_a_note_a_note(market, user_with, provider):
    user_with(Role.SETTLER), user_with(Role.PROVIDER_VIEWER, provider)
    contest(issue(MAY, on(6, 6))["production"], on(6, 12))
    texts = [f"{unpack(one.subject)}. {unpack(one.body)}".lower() for one in Notice.objects.all()]
    assert len(texts) == 4  # To approve, two issues and the dispute.
    assert all("monthly note" in text and "statement" not in text for text in texts)
