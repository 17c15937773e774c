from datetime import timedelta

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.utils import timezone

from flex.access.roles import Role
from flex.metering import forms
from flex.metering.models import Meter, MeterDay, MeterImport
from flex.metering.uploads.models import MeterUpload
from flex.metering.uploads.operations import store_upload

CPE = "PT0002000000000001BG"
FILE = f"""cpe,start,import_kw,export_kw,status
{CPE},2026-03-02T18:00:00Z,400,0,measured
{CPE},2026-03-02T18:15:00Z,200,0,estimated
{CPE},2026-03-02T19:00:00Z,0,50,measured
"""
WITHOUT_CPE = "start,import_kw\n2026-03-02T18:00:00Z,400\n2026-03-02T18:15:00Z,200\n"


@pytest.fixture
def staff(client_as):
    return client_as(Role.SETTLER)


def upload(client, text):
    file = SimpleUploadedFile("march.csv", text.encode())
    return client.post("/readings/upload/", {"file": file}, follow=True)


def address(page):
    return page.wsgi_request.get_full_path()


def test_the_preview_shows_what_was_understood_and_stores_nothing(staff):
    page = upload(staff, FILE)
    # (400 + 200) kW for a quarter of an hour each is 150 kWh; 50 kW is 12.5 kWh.
    assert page.context["total"] == {
        "readings": 3,
        "import_wh": 150_000,
        "export_wh": 12_500,
        "estimates": 1,
        "missing": 2,
    }
    for text in (CPE, "18:00–19:15", "18:30–19:00", "12.500"):
        assert text in page.text
    assert not MeterDay.objects.exists()
    assert "march.csv" in staff.get("/").text


def test_confirming_twice_stores_once_and_reports_the_same(staff):
    preview = address(upload(staff, FILE))
    for _ in range(2):
        assert "New readings: 3; corrected: 0" in staff.post(preview, follow=True).text
    assert MeterImport.objects.get().user == staff.user
    assert bytes(MeterUpload.objects.get().content) == b""


def test_a_second_click_already_under_way_does_not_undo_a_later_correction(staff):
    upload(staff, FILE)
    first, second = MeterUpload.objects.get(), MeterUpload.objects.get()
    store_upload(upload=first, answers={}, by=staff.user)
    staff.post(address(upload(staff, FILE.replace(",400,", ",401,"))))
    assert store_upload(upload=second, answers={}, by=staff.user).new == 3
    assert MeterImport.objects.count() == 2


def test_a_missing_cpe_is_asked_for_without_a_second_upload(staff):
    page = upload(staff, WITHOUT_CPE)
    preview = address(page)
    assert list(page.context["form"].fields) == ["cpe"]
    assert "Store the readings" not in page.text
    assert staff.post(preview).status_code == 200
    assert "check letters" in staff.get(preview, {"cpe": CPE[:-2] + "AA"}).text
    assert not Meter.objects.exists()
    staff.post(address(staff.get(preview, {"cpe": CPE.lower()})))
    assert Meter.objects.get().cpe == CPE


@pytest.mark.parametrize(("labels", "period"), [("start", "10:15–10:45"), ("end", "10:00–10:30")])
def test_times_that_may_be_starts_or_ends_are_asked_about_after_the_cpe(staff, labels, period):
    text = "timestamp,import_kw\n2026-03-02 10:15,4\n2026-03-02 10:30,2\n"
    preview = address(upload(staff, text))
    assert list(staff.get(preview, {"cpe": CPE}).context["form"].fields) == ["cpe", "labels"]
    assert period in staff.get(preview, {"cpe": CPE, "labels": labels}).text


@pytest.mark.parametrize("text", ["", "a shopping list\n", FILE.replace(",200,", ",many,")])
def test_a_bad_file_is_refused_at_its_field_and_not_kept(staff, text):
    assert list(upload(staff, text).context["form"].errors) == ["file"]
    assert not MeterUpload.objects.exists()


def test_a_file_past_the_limit_is_refused(staff, monkeypatch):
    monkeypatch.setattr(forms, "MAX_UPLOAD_MEGABYTES", 1)
    (error,) = upload(staff, FILE.ljust(1_000_001, "\n")).context["form"].errors["file"]
    assert error.startswith("The file is over 1 MB.")


def test_an_upload_clears_away_those_over_a_day_old(staff):
    for hours in (23, 25):
        MeterUpload.objects.create(name=hours, uploaded_at=timezone.now() - timedelta(hours=hours))
    upload(staff, FILE)
    assert set(MeterUpload.objects.values_list("name", flat=True)) == {"23", "march.csv"}
