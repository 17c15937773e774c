import hashlib
import os
import re

import pytest
from django.core.exceptions import PermissionDenied, ValidationError
from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import transaction
from django.http import HttpResponse
from django.urls import reverse

from flex.access.roles import SYSTEM, Role
from flex.providers.models import Provider
from flex.uploads.forms import DocumentField
from flex.uploads.jobs import delete_orphaned_files
from flex.uploads.middleware import guard_uploads
from flex.uploads.operations import store_document
from flex.uploads.rules import KINDS, WrongDocument, download_name

PDF = b"%PDF-1.7\n%%EOF\n"


def store(provider, name="licença.pdf", content=PDF, by=SYSTEM):
    return store_document(upload=SimpleUploadedFile(name, content), provider=provider, by=by)


def files(settings):
    return {str(file) for file in settings.MEDIA_ROOT.rglob("*") if file.is_file()}


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"<html>%PDF-1.7", "not of an accepted type"),
        (b"\x89PNG\r\n\x1a\n", r"not of an accepted type \(PDF\)"),
        (b"", "empty"),
        (PDF.ljust(1_000_001), "over 1 MB"),
    ],
    ids=["page", "image", "empty", "large"],
)
def test_a_wrong_file_is_refused_whatever_its_name(content, message):
    with pytest.raises(ValidationError, match=message):
        DocumentField(megabytes=1).clean(SimpleUploadedFile("a.pdf", content, "application/pdf"))


@pytest.mark.parametrize("content", [PDF.ljust(1_000_000), b"\xef\xbb\xbf\r\n" + PDF], ids=len)
def test_a_right_file_is_taken_whole_whatever_its_name(content):
    assert DocumentField(megabytes=1).clean(SimpleUploadedFile("scan", content)).read() == content


@pytest.mark.parametrize(
    ("given", "kept"),
    [
        ("C:\\Users\\ana\\Título.PDF", "Título.pdf"),
        ("../../page.html", "page.html.pdf"),
        ("a\r\n\u202eb.pdf", "ab.pdf"),
        ("..", "document.pdf"),
        ("x" * 300, "x" * 150 + ".pdf"),
    ],
)
def test_a_name_is_made_plain_and_ends_as_its_content_does(given, kept):
    assert download_name(given, KINDS["pdf"]) == kept


def test_a_document_comes_back_unchanged_and_only_as_a_download(provider, client_as):
    document = store(provider)
    assert re.fullmatch(r"folga-documents/[0-9a-f]{40}", document.file.name)
    assert (document.size, document.sha256) == (15, hashlib.sha256(PDF).hexdigest())
    response = client_as(Role.PROVIDER_VIEWER).get(document.get_absolute_url())
    assert b"".join(response.streaming_content) == PDF
    assert response["Content-Disposition"] == "attachment; filename*=utf-8''licen%C3%A7a.pdf"
    assert response["Content-Type"] == "application/octet-stream"


def test_the_operation_checks_the_file_and_the_person_itself(provider, user_with, settings):
    rival = user_with(Role.PROVIDER_ADMINISTRATOR, Provider.objects.create(name="Rival"))
    with pytest.raises(PermissionDenied):
        store(provider, by=rival)
    with pytest.raises(WrongDocument):
        store(provider, content=b"MZ")
    assert files(settings) == set()


def rolled_back(provider):
    with transaction.atomic():
        document = store(provider)
        transaction.set_rollback(True)
    return document


def test_a_request_leaves_no_file_of_a_failed_transaction(provider, rf, settings):
    def view(request):
        rolled_back(provider)
        return HttpResponse(store(provider).file.path)

    kept = guard_uploads(view)(rf.post("/")).text
    assert files(settings) == {kept}


def test_the_daily_sweep_takes_only_old_files_without_a_row(provider, settings):
    kept, old, young = (make(provider).file.path for make in (store, rolled_back, rolled_back))
    for path in (kept, old):
        os.utime(path, (0, 0))
    delete_orphaned_files()
    assert files(settings) == {kept, young}


@pytest.mark.parametrize("accept", ["text/html", "application/json"])
def test_an_oversized_request_is_refused_unread(client, accept):
    headers = {"accept": accept, "accept-language": "en"}
    response = client.post(reverse("flex:language"), CONTENT_LENGTH="55000001", headers=headers)
    assert response.status_code == 413
    assert "up to 55 MB" in response.text


def test_an_address_with_a_nul_is_refused_before_any_lookup(client, db):
    assert client.get("/join/a%00b/").status_code == 400
