from datetime import UTC, datetime

import pytest
import time_machine
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse

from flex.access.roles import Role
from flex.programmes.models import ProgrammeUpload, ProgrammeVersion
from tests.factories.programmes import CPE, omie, plant
from tests.settlement.pages.site import text_of


@pytest.fixture(autouse=True)
def _asset(provider):
    with time_machine.travel("2026-06-30T15:00:00Z", tick=False):
        yield plant(provider)


def upload(client, content):
    file = SimpleUploadedFile("pdbc.1", content)
    return client.post(reverse("flex:programme_upload"), {"file": file})


def test_a_programme_is_previewed_then_dated_when_it_is_sent_and_stored_once(client_as):
    client = client_as(Role.PROVIDER_OPERATOR)
    preview = upload(client, omie(day="2026;07;01")).url
    text = text_of(client.get(preview))
    assert f"{CPE} 30 Jun 2026 23:00 – 1 Jul 2026 23:00 96 × 15 min 36,000.000" in text
    assert "have not stored it" in text_of(client.get("/"))
    assert not ProgrammeVersion.objects.exists()
    with time_machine.travel("2026-06-30T16:00:00Z", tick=False):
        for _ in range(2):
            listed = text_of(client.post(preview, follow=True))
    stored = ProgrammeVersion.objects.get(source="provider")
    assert stored.received_at == datetime(2026, 6, 30, 16, tzinfo=UTC)
    assert "Provider 30 Jun 2026 17:00 15 36,000" in listed
    assert "23:00 23:15 1,500.000" in text_of(
        client.get(reverse("flex:programme", args=[stored.pk]))
    )


def test_an_unclear_resolution_is_asked_for(client_as):
    client = client_as(Role.PROVIDER_OPERATOR)
    preview = upload(client, omie(periods=24)).url
    assert "How long does each value last?" in text_of(client.post(preview))
    client.post(f"{preview}?resolution_minutes=60")
    assert ProgrammeVersion.objects.get().resolution_minutes == 60


def test_a_reference_is_dated_in_lisbon_time_and_never_ahead(client_as):
    client = client_as(Role.SETTLER)
    preview = upload(client, omie(day="2026;07;01")).url
    assert "is required" in text_of(client.post(preview))
    assert "in the future" in text_of(client.post(preview, {"published_at": "2026-06-30T16:01"}))
    client.post(preview, {"published_at": "2026-06-30T12:00"})
    stored = ProgrammeVersion.objects.get(source="reference")
    assert stored.received_at == datetime(2026, 6, 30, 11, tzinfo=UTC)


def test_a_file_that_no_answer_can_mend_is_not_held(client_as):
    page = upload(client_as(Role.PROVIDER_OPERATOR, language="pt-pt"), omie(units=["OTHER"]))
    assert "Nenhum ativo tem" in text_of(page)
    assert not ProgrammeUpload.objects.exists()


def test_an_upload_is_its_senders_alone(client_as):
    preview = upload(client_as(Role.PROVIDER_OPERATOR), omie()).url
    for role in (Role.PROVIDER_ADMINISTRATOR, Role.SETTLER):
        assert client_as(role).post(preview).status_code == 404


def test_the_list_sorts_and_filters(client_as):
    client = client_as(Role.PROVIDER_OPERATOR)
    client.post(upload(client, omie()).url)
    url = reverse("flex:programmes")
    for column in client.get(url).context["table"].columns.names():
        assert client.get(url, {"sort": column}).status_code == 200
    for day, count in (("2026-03-15", 1), ("2026-03-17", 0), ("9999-12-31", 0)):
        assert len(client.get(url, {"day": day, "asset": CPE}).context["table"].rows) == count
