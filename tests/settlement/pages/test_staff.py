import pytest
import time_machine

from flex.access.roles import Role
from flex.assets.rules import Technology
from flex.audit.models import AuditEntry
from flex.metering.models import Meter
from settlement.runs.models import Run
from tenders.dispatch.rules import Kind
from tests.settlement.pages import site
from tests.settlement.pages.site import START, at, read, settle, text_of, url

MONDAY = {"since": "2026-03-16", "until": "2026-03-16"}


@pytest.fixture
def staff(client_as):
    return client_as(Role.SETTLER)


def test_a_run_shows_its_failures_and_what_each_result_replaced(provider, staff):
    instruction = site.battery_call(provider)
    settle()
    read(instruction.contract.assets.get(), {START: [-80] * 4})
    run = settle()
    run.failures.create(contract=instruction.contract, error="ValueError: <odd>")
    text = text_of(staff.get(url("run", run.pk)))
    assert f"{instruction.contract.code} ValueError: <odd>" in text
    assert "Settled 2 €30.00 €24.00" in text


@pytest.mark.parametrize(("now", "state"), [("03:10", "Running"), ("09:00", "Never finished")])
def test_a_run_past_its_time_limit_is_shown_as_never_finished(client_as, now, state):
    run = Run.objects.create(started_at=at("2026-03-17 03:00"))
    with time_machine.travel(at(f"2026-03-17 {now}")):
        client = client_as(Role.AUDITOR)
        for page in (url("runs"), url("run", run.pk), "/"):
            assert f"03:00 {state}" in text_of(client.get(page)).replace(" ·", "")


def test_only_a_settler_is_offered_a_run_and_asking_is_audited(staff, client_as):
    assert "Settle now" not in text_of(client_as(Role.AUDITOR).get(url("runs")))
    assert staff.get(url("settle-now")).status_code == 405
    assert "A run is queued" in text_of(staff.post(url("settle-now"), follow=True))
    assert AuditEntry.objects.filter(code="settlement.requested").count() == 1


def test_a_pending_instruction_says_what_is_lacking_and_what_to_do(provider, staff):
    young = site.asset(provider, Technology.LOAD)
    read(young, {"2026-03-12 00:00": [5] * 5 * 96})
    instruction = site.instruct(site.unit(provider, [young]))
    settle()
    text = text_of(staff.get(url("pending")))
    assert f"{young.cpe}: 2 of the 10 days needed Import the meter’s earlier readings" in text
    assert "Too few earlier days can be compared Pending instructions 1" in text_of(staff.get("/"))
    gaps = text_of(staff.get(url("gaps"), {"since": "2026-03-10", "until": "2026-03-16"}))
    assert f"{instruction.code} 192 10 Mar 2026 – 11 Mar 2026" in gaps


def test_gaps_are_counted_dated_and_tied_to_the_payment_that_they_block(provider, staff):
    blocking, harmless, whole = (site.asset(provider) for _ in range(3))
    plant = site.asset(None, Technology.WIND)
    read(blocking, {"2026-03-16 00:00": [1] * 73, "2026-03-16 18:45": [1] * 21})
    read(harmless, {"2026-03-16 02:00": [1] * 88})
    read(harmless, {"2026-03-16 01:00": [1] * 4}, estimated=True)
    read(whole, {"2026-03-16 00:00": [1] * 96})
    instruction = site.instruct(site.unit(provider, [blocking, harmless, whole]))
    settle()
    text = text_of(staff.get(url("gaps"), MONDAY))
    assert (
        f"{blocking.cpe} Storage {instruction.code} 2 16 Mar 2026 18:15–18:45 0 — "
        f"{plant.cpe} Wind · Neighbouring plant — 96 16 Mar 2026 0 — "
        f"{harmless.cpe} Storage — 4 16 Mar 2026 00:00–01:00 4 16 Mar 2026 01:00–02:00"
    ) in text
    assert whole.cpe not in text
    assert plant.cpe not in text_of(staff.get(url("gaps"), MONDAY | {"meters": "contracted"}))


@pytest.mark.parametrize("runs_are_known", [True, False])
def test_a_gap_is_found_on_either_side_of_a_run_of_whole_days(provider, staff, runs_are_known):
    meter = site.asset(provider)
    site.unit(provider, [meter])
    read(meter, {"2026-03-15 00:15": [1] * (95 + 96 + 94)})
    if not runs_are_known:  # As in a database whose readings are older than these columns.
        Meter.objects.update(whole_from=None, whole_to=None)
    assert "These meters have every reading" in text_of(staff.get(url("gaps"), MONDAY))
    before = staff.get(url("gaps"), MONDAY | {"since": "2026-03-15"})
    assert "1 15 Mar 2026 00:00–00:15" in text_of(before)
    later = staff.get(url("gaps"), MONDAY | {"until": "2026-03-17"})
    assert "2 17 Mar 2026 23:30–24:00" in text_of(later)


def test_a_gap_links_to_a_few_of_the_instructions_that_it_holds_up(provider, staff):
    unit = site.unit(provider)
    codes = [site.instruct(unit, f"2026-03-16 {hour:02}:00").code for hour in range(12)]
    settle()
    text = text_of(staff.get(url("gaps"), MONDAY))
    assert sum(code in text.split() for code in codes) == 3
    assert "; and 9 more" in text
    exported = staff.get(url("gaps"), MONDAY | {"export": "csv"}).text
    assert all(code in exported for code in codes)


def test_the_closing_page_counts_the_meters_with_gaps_once_it_is_shown(provider, staff):
    whole, estimated, silent = (site.asset(provider) for _ in range(3))
    for meter in (whole, estimated):
        read(meter, {"2026-03-01 00:00": [1] * (31 * 96 - 4)}, estimated=meter is estimated)
    site.unit(provider, [whole, estimated, silent])
    settle()
    counting = f"{url('closing')}?gaps=count"
    assert f'data-load="{counting}"' in staff.get(url("closing")).text
    assert "estimated readings: 2. Data gaps" in text_of(staff.get(counting))


@time_machine.travel(at("2026-03-16 01:05"))
def test_quarter_hours_that_have_not_ended_are_no_gap(provider, client_as):
    site.unit(provider)
    page = client_as(Role.AUDITOR).get(url("gaps"), MONDAY | {"until": "2026-03-20"})
    assert "4 16 Mar 2026 00:00–01:00" in text_of(page)


@pytest.mark.parametrize("until", ["2026-03-15", "2026-12-31"])
def test_a_backward_or_very_long_period_is_refused(staff, until):
    page = staff.get(url("gaps"), MONDAY | {"until": until})
    assert "Choose a period of 1 to 62 days" in text_of(page)


def test_every_list_sorts_by_each_column_and_exports_plain_values(provider, staff):
    site.instruct(site.battery_call(provider).contract, "2026-03-17 18:00")
    site.battery_call(provider, [100] * 4, kind=Kind.TEST)
    run = url("run", settle().pk)
    lists = [(url(name), {}) for name in ("earnings", "payments", "runs", "pending")]
    lists += [
        (run, {}),
        (run, {"results": "days"}),
        (url("gaps"), MONDAY | {"until": "2026-03-17"}),
    ]
    for page, query in lists:
        table = staff.get(page, query).context["table"]
        for column in (one for one in table.columns if one.orderable):
            assert staff.get(page, query | {"sort": f"-{column.name}"}).status_code == 200
        exported = staff.get(page, query | {"export": "csv"}).text
        assert len(exported.splitlines()) == 1 + len(table.rows) > 1
        assert "<" not in exported
