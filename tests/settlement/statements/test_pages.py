import csv
import hashlib
import io
import json
import shutil
import subprocess
import zipfile
from datetime import date

import pytest
from django.core.management import call_command
from django.urls import reverse
from python_calamine import CalamineWorkbook

from flex.access.roles import SYSTEM, Role
from flex.assets.models import Claim
from flex.notifications.operations import remember_language
from flex.providers.models import Provider
from settlement.closing.operations import review_payments
from settlement.statements.document import pdf_of
from settlement.statements.models import Closing, Line
from tests.factories.statements import (
    MARCH,
    a_dispute,
    a_statement,
    after,
    batteries,
    called,
    close,
    settle,
)
from tests.settlement.pages.site import text_of, url
from tests.settlement.stored_market import current, march

needs_poppler = pytest.mark.skipif(not shutil.which("pdftotext"), reason="needs poppler-utils")


def pdf_text(statement):
    command = ["pdftotext", "-layout", "-", "-"]
    done = subprocess.run(command, input=pdf_of(statement), capture_output=True, check=True)
    return " ".join(done.stdout.decode().split())


def test_staff_clear_the_way_prepare_and_approve_in_the_portal(provider, client_as):
    unit = batteries(provider)
    flagged = [called(unit, -100, march(day, 18), f"I{day}") for day in (16, 17)]
    pending = called(batteries(provider, 2))
    settle()
    first, second = client_as(Role.SETTLER), client_as(Role.SETTLER)
    assert "still to review: 2" in text_of(first.get(url("closing")))
    form = {"results": [current(one).pk for one in flagged], "action": "withhold"}
    assert "required" in text_of(first.post(url("resolve-many"), form))
    first.post(url("resolve-many"), form | {"reason": "Wrong way"})
    resolving = url("resolve", current(pending).pk)
    assert resolving in first.get(url("instruction", pending.pk)).text
    silent = pending.contract.assets.latest("pk").cpe
    first.post(resolving, {"exclusion-cpes": silent, "exclusion-reason": "Dead meter"})
    assert "ready to close" in text_of(first.get(url("closing")))
    assert "someone else" in text_of(
        first.post(url("prepare-month", "flexibility", MARCH), follow=True)
    )
    page = second.post(url("approve-month", Closing.objects.get().pk), follow=True)
    assert "FLX-000001 March 2026 Moagem do Vale" in text_of(page)
    assert "Total before VAT €42.00" in text_of(page)


def test_the_page_has_every_field_of_clause_7_2_and_keeps_the_parties_as_they_were(
    provider, client_as
):
    statement = a_statement(provider)
    Provider.objects.update(name="Renamed")
    text = text_of(client_as(Role.AUDITOR).get(statement.get_absolute_url()))
    assert "Moagem do Vale" in text
    assert "not an invoice" in text
    assert "100 10.00 6.00 €6.00" in text
    assert "Every day · 18:00–21:00 3 h on days 16–17" in text
    assert "16 Mar 2026 18:00 16 Mar 2026 19:00 1.00 100 300.00 100.000 €30.00" in text
    assert "VAT at 23% €8.28 Total with VAT €44.28" in text


@needs_poppler
def test_the_pdf_is_in_the_providers_language_whoever_asks(provider, user_with):
    remember_language(user_with(Role.PROVIDER_ADMINISTRATOR), "pt-pt")
    statement = a_statement(provider)
    text = pdf_text(statement)
    assert "não é uma fatura" in text
    assert "44,28 €" in text
    assert statement.evidence.get().sha256 in text


@needs_poppler
def test_a_month_of_300_lines_with_long_accented_names_loses_nothing(provider):
    name = "Cooperativa Agrícola São João & <Irmãos> da Conceição " * 3
    Provider.objects.update(name=name)
    statement = a_statement(provider)
    row = statement.lines.values().get(heading="utilisation") | {"id": None}
    notes = [
        {"instruction": f"N{n:03}", "withholding_reason": "ação " * (100 if n % 23 == 0 else 0)}
        for n in range(300)
    ]
    Line.objects.bulk_create(
        Line(**row | {"key": f"k{n}", "position": 9 + n, "details": row["details"] | one})
        for n, one in enumerate(notes)
    )
    text = pdf_text(statement)
    assert all(one["instruction"] in text for one in notes)
    assert text.count("ação ") >= 14 * 100
    assert "São João & <Irmãos>" in text


@pytest.mark.parametrize("kind", ["csv", "xlsx"])
def test_text_that_starts_with_an_equals_sign_stays_text_in_every_export(provider, client_as, kind):
    Provider.objects.update(name="=1+1")
    instruction = called(batteries(provider, code="=U"), code="=I")
    settle()
    review_payments(
        results=[current(instruction)], withhold=True, reason="=R", now=after(MARCH), by=SYSTEM
    )
    (statement,) = close()
    a_dispute(provider, statement.lines.first())
    staff = client_as(Role.SETTLER)
    staff.post(url("statement-invoice", statement.pk), {"invoice_number": "=F1"})
    month = url("closed-month", statement.closing_id)
    for page in (statement.get_absolute_url(), url("statements"), month, url("disputes")):
        content = staff.get(page, {"export": kind}).content
        if kind == "csv":
            cells = [c for row in csv.reader(io.StringIO(content.decode("utf-8-sig"))) for c in row]
            assert "'=1+1" in cells
            assert not any(cell.startswith("=") for cell in cells)
        else:
            rows = CalamineWorkbook.from_filelike(io.BytesIO(content)).get_sheet_by_index(0)
            assert "=1+1" in rows.to_python()[1]
            assert b"<f>" not in zipfile.ZipFile(io.BytesIO(content)).read(
                "xl/worksheets/sheet1.xml"
            )


def test_accounting_gets_the_invoice_and_its_payment(provider, client_as):
    Provider.objects.update(nif="501964843")
    page = url("statement-invoice", a_statement(provider).pk)
    member, staff = client_as(Role.PROVIDER_ADMINISTRATOR), client_as(Role.SETTLER)
    member.post(page, {"invoice_number": "FT 2026/7", "paid_on": "2026-04-04"})
    assert "Not paid yet" in text_of(member.get("/", follow=True))
    form = {"invoice_number": "FT 2026/7", "paid_on": "2026-04-02"}
    assert "between the day of issue and today" in text_of(staff.post(page, form))
    staff.post(page, form | {"paid_on": "2026-04-20"})
    assert "Only the operator" in text_of(member.post(page, {"invoice_number": "Other"}))
    export = staff.get(url("statements"), {"export": "csv", "paid": "yes"}).text.splitlines()
    assert export[1] == (
        "FLX-000001,2026-03,Moagem do Vale,501964843,2026-04-03,36.00,23.00,8.28,44.28,"
        "FT 2026/7,2026-04-20"
    )


def test_the_evidence_has_its_checksum_and_recomputes_the_statement(provider, client_as, tmp_path):
    file = a_statement(provider).evidence.get()
    content = client_as(Role.PROVIDER_VIEWER).get(url("statement-evidence", file.pk)).content
    assert hashlib.sha256(content).hexdigest() == file.sha256
    (tmp_path / "unit.zip").write_bytes(content)
    printed = io.StringIO()
    call_command("recompute", str(tmp_path / "unit.zip"), "--json", stdout=printed)
    assert json.loads(printed.getvalue())["total_eur"] == "36.00"


def test_evidence_from_outside_the_right_to_a_cpe_is_for_staff_alone(provider, client_as, api_as):
    file = a_statement(provider).evidence.get()
    Claim.objects.update(first_day=date(2026, 3, 17))
    page = url("statement-evidence", file.pk)
    refused = client_as(Role.PROVIDER_VIEWER).get(page, follow=True)
    assert "outside your confirmed right" in text_of(refused)
    route = reverse("folga_api:statement_evidence", args=[file.pk])
    assert api_as(provider).get(route).status_code == 409
    assert client_as(Role.AUDITOR).get(page)["Content-Type"] == "application/zip"


def test_the_api_gives_totals_lines_and_files(provider, api_as):
    pk, api = a_statement(provider).pk, api_as(provider)
    (head,) = api.get(reverse("folga_api:statements")).json()["results"]
    assert (head["net_eur"], head["total_eur"], head["paid_on"]) == ("36.00", "44.28", None)
    lines = api.get(reverse("folga_api:statement_lines", args=[pk])).json()["results"]
    assert [line["amount_eur"] for line in lines] == ["6.00", "30.00"]
    assert lines[1]["details"]["set_kwh"] == "100.000"
    file = api.get(reverse("folga_api:statement_file", args=[pk]))
    assert (file["Content-Type"], file.content[:5]) == ("application/pdf", b"%PDF-")
