import re
from datetime import UTC, datetime
from decimal import Decimal

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse

from flex.access.roles import SYSTEM, Role
from flex.providers.models import Provider
from tenders.contracts.rules import Product
from tenders.dispatch import availability, desk_views, forms
from tenders.dispatch.models import AvailabilityNotice, Instruction, Unavailability
from tests.factories.dispatch import NOON, answer, at, between, confirm, issue, proposal
from tests.factories.tenders import a_zone
from tests.settlement.pages.site import text_of, unit

TIMES = {"start": "2026-03-16T18:00", "end": "2026-03-16T19:00"}
LISTS = ["instructions", "calendar", "notices", "unavailabilities", "failures"]


@pytest.fixture(autouse=True)
def _at_noon(time_machine):
    time_machine.move_to(NOON)


@pytest.fixture
def dispatcher(client_as):
    return client_as(Role.DISPATCHER)


def url(name, *args):
    return reverse(f"tenders:{name}", args=args)


def hidden(response):
    return dict(re.findall(r'type="hidden" name="(\w+)" value="([^"]*)"', response.text))


def busy_unit(provider, **changes):
    """Return a unit with one of everything."""
    contract = unit(provider, product=Product.DYNAMIC, zone=a_zone(), **changes)
    confirm(contract.zone, proposal(contract.zone, 100_000))
    span = {"contract": contract, "start": at("20:00"), "end": at("21:00"), "now": NOON}
    availability.send_notice(**span, by=SYSTEM)
    availability.declare_unavailability(**span, reason="<b>Repair</b>", by=SYSTEM)
    return contract


def test_from_the_desk_through_a_refusal_to_the_next_unit(provider, dispatcher, client_as):
    zone = a_zone()
    unit(provider, code="CHEAP", zone=zone, flexible_w=1_500_000, utilisation_price=Decimal(100))
    unit(provider, code="DEAR", zone=zone, flexible_w=1_200_000)
    need = {"zone": zone.pk, "direction": "up", "power_w": "1400.5", **TIMES}
    shown = dispatcher.get(url("desk"), need)
    assert "140.05" in text_of(shown)
    for _ in range(2):
        done = dispatcher.post(url("desk"), hidden(shown), query_params=need)
        assert done.url == url("board")
    sent, member = Instruction.objects.get(), client_as(Role.PROVIDER_OPERATOR)
    assert "Accept or decline CHEAP-01" in text_of(member.get("/"))
    member.post(url("instruction-answer", sent.pk), {"accept": "no", "reason": "<i>Fault</i>"})
    assert "&lt;i&gt;Fault" in dispatcher.get(url("instruction", sent.pk)).text
    assert "Power not covered" in text_of(dispatcher.get("/"))
    board = client_as(Role.DISPATCHER, language="pt").get(url("board"))
    assert "A seguir, por preço: DEAR" in text_of(board)
    dispatcher.post(url("call-next", sent.need_id), hidden(board))
    assert Instruction.objects.get(code="DEAR-01").power_w == 1_200_000
    assert "200.5 kW is not covered. No other unit" in text_of(dispatcher.get(url("board")))


def test_a_long_board_is_paged_with_failing_power_first_and_counts_everything(
    provider, dispatcher, monkeypatch, time_machine
):
    monkeypatch.setattr(desk_views, "ROWS_ON_A_PAGE", 2)
    hours = [("18:00", "18:15"), ("18:15", "19:00"), ("19:00", "20:00"), ("20:00", "21:00")]
    over, running, sent, declined = (issue(unit(provider), between(*one)) for one in hours)
    answer(over), answer(running), answer(declined, accept=False)
    time_machine.move_to(at("18:30"))
    pages = [dispatcher.get(url("board"), {"page": page}) for page in ("x", 2, 9)]
    shown = [[int(pk) for pk in re.findall(r'id="open-(\d+)"', page.text)] for page in pages]
    assert shown == [[declined.pk, running.pk], [sent.pk, over.pk], [sent.pk, over.pk]]
    text = text_of(pages[0])
    assert "1–2 of 4" in text
    assert "Sent: 1. Accepted: 0. Declined: 1. Unanswered: 0. Running: 1. Ended: 1." in text
    assert "Download" not in text


def test_the_desks_link_to_the_next_window_gives_a_proposal(provider, dispatcher):
    unit(provider, zone=a_zone())
    query = re.search(r'href="(\?zone=[^#]*)', dispatcher.get(url("desk")).text)[1]
    proposed = dispatcher.get(url("desk") + query.replace("&amp;", "&")).context["proposal"]
    assert (proposed.period, proposed.cents) == (between("18:00", "21:00"), 9000)


@pytest.mark.parametrize(
    ("values", "error"),
    [
        ({"start": "2026-03-16T18:05"}, "on a quarter-hour"),
        ({"end": "2026-03-16T17:00"}, "after the start"),
        ({"start": "2026-03-16T11:00"}, "in the past"),
        ({"start": "0001-01-01T00:00"}, "from 2000 to 2099"),
        ({"end": "2099-12-31T23:45"}, "at most 7 days"),
        ({"start": "2026-03-29T01:30"}, "clocks skip it"),
        ({"power_w": "NaN"}, "Enter a number"),
        ({"power_w": "1.0001"}, "3 decimal places"),
    ],
)
def test_the_desk_names_what_is_wrong(dispatcher, values, error):
    need = {"zone": a_zone().pk, "direction": "up", "power_w": "100", **TIMES}
    assert error in text_of(dispatcher.get(url("desk"), need | values))


def test_an_autumn_time_that_happens_twice_is_asked_about():
    typed = {"at": "2026-10-25T01:30"}
    assert list(forms.CeaseForm(typed).errors) == ["at_fold"]
    for fold in (0, 1):
        form = forms.CeaseForm(typed | {"at_fold": str(fold)})
        assert form.is_valid()
        assert form.cleaned_data["at"] == datetime(2026, 10, 25, fold, 30, tzinfo=UTC)


def test_staff_note_a_call_amend_cease_and_cancel(provider, dispatcher, time_machine):
    sent = issue(unit(provider))
    later = issue(sent.contract, between("20:00", "21:00"))
    amend = url("instruction-amend", sent.pk)
    opened = hidden(dispatcher.get(amend)) | TIMES
    dispatcher.post(url("instruction-phone", sent.pk), {"accept": "yes", "caller": "Shift leader"})
    dispatcher.post(amend, opened | {"power_w": "40", "power_from": "2026-03-16T18:15"})
    dispatcher.post(url("instruction-cancel", later.pk))
    time_machine.move_to(at("18:20"))
    moved = dispatcher.post(amend, TIMES | {"start": "2026-03-16T18:30"})
    assert "its start cannot change" in text_of(moved)
    dispatcher.post(url("instruction-cease", sent.pk))
    text = text_of(dispatcher.post(amend, opened, follow=True))
    assert "your amendment was not sent" in text
    assert "100 kW, 40 kW from 18:15 16 Mar 2026 18:00–18:30" in text
    assert "Answered by Shift leader at 16 Mar 2026 12:00" in text
    assert Instruction.objects.get(cancelled=True) == later


def test_a_late_notice_is_sent_only_after_its_warning(provider, dispatcher):
    form = {"contract": unit(provider, product=Product.DYNAMIC).pk, **TIMES}
    warned = dispatcher.post(url("notice-new"), form)
    assert "too late for availability to be paid on 16 Mar 2026" in text_of(warned)
    assert not AvailabilityNotice.objects.exists()
    dispatcher.post(url("notice-new"), form | hidden(warned))
    assert AvailabilityNotice.objects.get().start == at("18:00")


def test_a_provider_declares_unavailability_and_is_told_what_still_stands(provider, client_as):
    member, sent = client_as(Role.PROVIDER_OPERATOR), answer(issue(unit(provider)))
    form = {"contract": sent.contract_id, "reason": "Repair", **TIMES}
    done = member.post(url("unavailability-new"), form, follow=True)
    assert f"{sent.code} lies in that time, and still stands" in text_of(done)
    member.post(url("unavailability-withdraw", Unavailability.objects.get().pk))
    assert not Unavailability.objects.exists()
    rivals = unit(Provider.objects.create(name="Rival"))
    refused = member.post(url("unavailability-new"), form | {"contract": rivals.pk})
    assert list(refused.context["form"].errors) == ["contract"]


def test_the_calendar_shows_a_week_of_everything(provider, client_as):
    contract, member = busy_unit(provider), client_as(Role.PROVIDER_VIEWER)
    text = text_of(member.get(url("calendar")))
    assert text.count("18:00–21:00 Service window") == 5
    assert "20:00–21:00 Availability notice, too late to be paid" in text
    assert "20:00–21:00 Unit unavailable" in text
    assert f"18:00–19:00 {contract.code}-01 · 100 kW Sent" in text
    for day in ("0001-01-01", "9999-12-31", "soon"):
        assert member.get(url("calendar"), {"day": day, "page": "x"}).status_code == 200


def test_lists_hold_only_the_providers_own_and_export(provider, client_as):
    busy_unit(provider, code="OURS")
    busy_unit(Provider.objects.create(name="Rival"), code="THEIRS")
    member = client_as(Role.PROVIDER_OPERATOR)
    for name in LISTS:
        page = member.get(url(name)).text
        assert ("OURS" in page, "THEIRS" in page, "<b>Repair" in page) == (True, False, False)
        for link in re.findall(r'href="(\?[^"]*(?:sort|export)=[^"]*)"', page):
            assert member.get(url(name) + link.replace("&amp;", "&")).status_code == 200


def test_lists_and_the_board_make_no_more_queries_for_more_rows(provider, dispatcher):
    def queries():
        counts = {}
        for name in (*LISTS, "board", "desk"):
            with CaptureQueriesContext(connection) as made:
                dispatcher.get(url(name))
            counts[name] = len(made)
        return counts

    busy_unit(provider)
    queries()
    few = queries()
    busy_unit(provider)
    busy_unit(provider)
    assert queries() == few
