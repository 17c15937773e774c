from datetime import timedelta
from decimal import Decimal

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse

from flex.access.roles import Role
from flex.web import exports
from tenders.bids.models import Bid
from tenders.bids.sheet import read_sheet
from tests.factories.tenders import DEADLINE, OPEN, OUTSIDE, an_asset

HEADER = "zone,asset,cpe,bid,power_kw,availability_price,utilisation_price,minimum_kw\n"


@pytest.fixture
def send(bidder, lot):
    def send(content, name="bids.csv", **data):
        content = content if isinstance(content, bytes) else (HEADER + content).encode()
        url = reverse("tenders:upload-bids", args=[lot.tender_id])
        return bidder.post(url, {"file": SimpleUploadedFile(name, content), **data})

    return send


@pytest.fixture
def confirm(bidder, lot):
    def confirm(ticket, client=bidder):
        url = reverse("tenders:submit-bids", args=[lot.tender_id])
        return client.post(url, {"ticket": ticket}, follow=True).text

    return confirm


def stored():
    columns = ("power_w", "availability_price", "utilisation_price", "minimum_w")
    return sorted(Bid.objects.values_list(*columns))


def test_the_portuguese_template_filled_in_makes_a_bid(client_as, lot, provider, send, confirm):
    an_asset(provider, flexible_w=12_500), an_asset(provider, at=OUTSIDE)
    url = reverse("tenders:bid-template", args=[lot.tender_id])
    template = client_as(Role.PROVIDER_OPERATOR, language="pt").get(url, {"export": "csv"}).content
    assert template.count(b"\n") == 2
    assert "No row has a price" in send(template).text
    confirm(send(template.replace(b";;;\r\n", b";7,125;;\r\n")).context["ticket"])
    assert stored() == [(12_500, Decimal("7.125"), 0, 0)]


def test_named_rows_join_and_confirming_twice_makes_each_bid_once(provider, send, confirm):
    a, b, c, d = (an_asset(provider) for _ in range(4))
    rows = (
        f"Évora,A{a.pk},,north,100,5,,50\nEVORA,,{b.cpe.lower()},North,20.5,,150,\n"
        f"Évora,A{c.pk},,,30,,99,\nÉvora,A{d.pk},,,30,,,\n"
    )
    page = send(rows).context
    assert (page["preview"].left_out, stored()) == (1, [])
    assert all(proposal.label for proposal in page["preview"].proposals)
    confirm(page["ticket"]), confirm(page["ticket"])
    assert stored() == [(30_000, 0, 99, 0), (120_500, 5, 150, 50_000)]
    assert send(rows).text.count("Already submitted") == 2


def test_errors_are_listed_by_row_and_field_and_nothing_can_be_confirmed(provider, send):
    a, b, c, d, e, f, g = (f"A{an_asset(provider).pk}" for _ in range(7))
    far = an_asset(provider, at=OUTSIDE)
    page = send(
        f"Évora,{a},,,100,5,,\n"
        f"Faro,{b},,,100,5,,\n"
        f"Évora,{b},,,lots,-5,,\n"
        f"Évora,{a},,,100,6,,\n"
        f"Évora,A{far.pk},,,100,5,,\n"
        f"Évora,{c},,x,100,5,,\n"
        f"Évora,{d},,x,100,6,,\n"
        f"Évora,{e},{far.cpe},,100,5,,\n"
        f"Évora,A0,,,100,5,,\n"
        f"Évora,{f},,,501,5,,\n"
        f"Évora,{g},,,,5,,\n"
    ).context
    assert [(error.row, error.field) for error in page["errors"]] == [
        *[(3, "zone"), (4, "power_kw"), (4, "availability_price"), (5, "asset"), (6, "asset")],
        *[(8, "availability_price"), (9, "cpe"), (10, "asset"), (11, "power_kw"), (12, "power_kw")],
    ]
    assert "ticket" not in page


@pytest.mark.parametrize("late", [0, 1])
def test_a_preview_in_time_does_not_save_a_late_confirmation(
    asset, send, confirm, time_machine, late
):
    ticket = send(f"Évora,A{asset.pk},,,100,5,,\n").context["ticket"]
    time_machine.move_to(DEADLINE + timedelta(seconds=late), tick=False)
    assert "The deadline has passed" in confirm(ticket)
    assert stored() == []


def test_one_bid_gone_bad_since_the_preview_stops_them_all(provider, asset, send, confirm):
    other = an_asset(provider)
    ticket = send(f"Évora,A{asset.pk},,,100,5,,\nÉvora,A{other.pk},,,100,5,,\n").context["ticket"]
    other.retired_at = OPEN
    other.save()
    assert "it is retired" in confirm(ticket)
    assert stored() == []


def test_the_preview_cannot_be_skipped_or_borrowed(asset, send, confirm, client_as):
    ticket = send(f"Évora,A{asset.pk},,,100,5,,\n").context["ticket"]
    assert "check its preview first" in confirm("")
    assert "check its preview first" in confirm(ticket, client_as(Role.PROVIDER_OPERATOR))
    assert stored() == []


def test_a_mark_with_two_readings_is_asked_about(asset, send, confirm):
    rows = f'Évora,A{asset.pk},,,100,,"1,250",\n'
    assert "decimals or for thousands" in send(rows).text
    confirm(send(rows, decimal="point").context["ticket"])
    assert stored() == [(100_000, 0, 1250, 0)]


def test_a_misspelt_heading_refuses_the_file_and_drops_no_price(asset, send):
    content = HEADER.replace("utilisation", "use") + f"Évora,A{asset.pk},,,100,5,200,\n"
    assert "no row has all of these headings" in send(content.encode()).text


def test_a_workbooks_formula_noise_is_not_taken_for_decimals():
    rows = [HEADER.strip().split(","), ["Évora", "A1", None, None, 100, 1.1 * 1.1, None, None]]
    sheet = read_sheet(exports.download(rows, name="a", kind="xlsx").content, name="a.xlsx")
    assert sheet.lines[0].numbers["availability_price"] == Decimal("1.21")
