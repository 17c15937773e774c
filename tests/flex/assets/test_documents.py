from dataclasses import replace

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse

from flex.access.roles import SYSTEM
from flex.assets.models import Asset, Evidence
from flex.assets.plans import NEEDED
from flex.assets.queries import lacking_documents
from flex.assets.registration import change_asset
from tests.factories.assets import NOW, a_pdf, registered


@pytest.mark.parametrize(
    ("plan", "technology", "watts", "papers"),
    [
        ("", "load", 5_000_000, "paid_quote"),
        ("", "solar", 1_000_001, "capacity_title"),
        ("", "chp", 1_000_000, "prior_registration"),
        ("", "storage", 1_000_001, "title_or_licence grid_charging"),
        ("", "storage", 1_000_000, "prior_registration grid_charging"),
        ("added_storage", "storage", 5_000_000, "prior_control grid_charging"),
        ("self_consumption", "load", 1000, "permit"),
        ("injecting", "ev_charging", 1000, "prior_control grid_charging"),
        ("collective", "load", 1000, "prior_control grid_charging"),
    ],
)
def test_each_kind_needs_its_own_documents(plan, technology, watts, papers):
    kind = Asset(plan=plan, technology=technology, installed_w=watts).kind
    assert list(NEEDED[kind]) == papers.split()


@pytest.fixture
def battery(provider):
    return registered(provider, planned=True, technology="storage")


def send(client, asset, paper, file=None):
    return client.post(
        reverse("flex:asset_paper", args=[asset.pk, paper]), {"file": file or a_pdf()}
    )


def check(client, **form):
    latest = Evidence.objects.latest("pk")
    return client.post(reverse("flex:asset_paper_check", args=[latest.pk]), form)


def test_documents_are_lacking_until_each_is_accepted(battery, member, reviewer):
    for paper in ("prior_registration", "grid_charging"):
        send(member, battery, paper)
        assert lacking_documents([battery]) == [battery]
        check(reviewer, decision="accept")
    assert lacking_documents([battery]) == []
    larger = replace(battery.description, installed_w=500_000)
    assert lacking_documents([change_asset(asset=battery, description=larger, now=NOW, by=SYSTEM)])


def test_a_refusal_needs_a_reason_which_the_provider_reads(battery, member, reviewer):
    send(member, battery, "grid_charging")
    assert "Give the reason" in check(reviewer, decision="refuse").text
    check(reviewer, decision="refuse", reason="Unsigned")
    assert "Unsigned" in member.get(reverse("flex:asset", args=[battery.pk])).text
    assert "already been checked" in check(reviewer, decision="accept").text


def test_a_needless_document_and_a_wrong_file_are_refused(battery, member):
    assert "does not need" in send(member, battery, "paid_quote").text
    text = SimpleUploadedFile("licence.pdf", b"plain text")
    assert "not of an accepted type" in send(member, battery, "grid_charging", text).text
    assert not Evidence.objects.exists()
