import os
import subprocess
import sys
from datetime import UTC, datetime, timedelta

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse

from flex.access.roles import SYSTEM, Role
from flex.audit.models import AuditEntry
from flex.providers.models import Provider
from tenders.reserves.analysis.imports import operations
from tenders.reserves.analysis.imports.models import AnalysisFile
from tenders.reserves.days.operations import publish_offers
from tests.factories.analysis import FILES, NOW, OFFER_HEADINGS, held, imported
from tests.factories.market_days import a_day, a_reserve_unit, cleared, offer_band


def send(client, content, kind="offers"):
    data = {"kind": kind, "minutes": 60, "file": SimpleUploadedFile("f.csv", content.encode())}
    return client.post(reverse("tenders:import-analysis-file"), data, follow=True)


def step(client, name, file):
    return client.post(reverse(f"tenders:{name}-analysis-file", args=[file.pk]), follow=True)


def test_a_file_counts_only_once_its_preview_is_accepted(analyst, look):
    preview = send(analyst, FILES["offers"])
    assert "10.50" in preview.text
    assert "nothing to analyse" in look("curves").text
    for _ in range(2):
        step(analyst, "store", preview.context["file"])
    assert "BARRAGEM" in look("curves").text
    assert AuditEntry.objects.filter(code="analysis_file.stored").count() == 1


def test_one_bad_row_stores_nothing(analyst):
    assert "row 12" in send(analyst, FILES["offers"] + "09-01-2012;1;RIO;x;1;1\n").text
    assert not AnalysisFile.objects.exists()


def test_a_later_file_replaces_its_days_until_it_is_removed(analyst, numbers):
    imported(content=OFFER_HEADINGS + "2012-01-09;1;A;2;1;5\n2012-01-10;1;A;2;1;6\n")
    preview = send(analyst, OFFER_HEADINGS + "2012-01-10;2;A;2;1;7\n")
    assert preview.context["replaced"] == 1
    for name, prices in (("store", ["5.00", "7.00"]), ("remove", ["5.00", "6.00"])):
        step(analyst, name, preview.context["file"])
        assert [row.split(",")[4] for row in numbers("curves", overlay="on")] == prices


def test_a_forgotten_preview_is_dropped_after_a_day(db):
    AnalysisFile.objects.filter(pk__in=[held().pk, (kept := imported()).pk]).update(
        read_at=NOW - timedelta(hours=25)
    )
    newest = held()
    assert set(AnalysisFile.objects.all()) == {kept, newest}


def test_files_of_units_add_up_and_a_fuel_outlasts_a_vaguer_word(numbers):
    imported()
    for content in ("unit,type,fuel\nRIO,thermal,gas", "unit,type,max_mw\nRIO,thermal,5"):
        imported("units", content)
    assert numbers("units")[-1] == "RIO,,Natural gas,,5.0,,,,"


def test_a_provider_analyses_only_the_files_that_are_published(analyst, client_as, look, numbers):
    member, offers = client_as(Role.PROVIDER_VIEWER), imported()
    for kind in ("units", "fuel", "co2"):
        imported(kind)
    assert "BARRAGEM" not in look("curves", member, month="2012-01").text
    step(analyst, "publish", offers)
    assert numbers("curves", client=member, units="CARVAO") == ["CARVAO,2012-01-09,4,30.0,45.00,,"]


def test_offers_are_not_published_unstored_or_before_their_day_is_over(db):
    with pytest.raises(operations.CannotPublish, match="Store the file"):
        operations.publish_file(file=held(), now=NOW, by=SYSTEM)
    file, over = imported(), datetime(2012, 1, 9, 23, tzinfo=UTC)
    with pytest.raises(operations.CannotPublish, match="last day is over"):
        operations.publish_file(file=file, now=over - timedelta(seconds=1), by=SYSTEM)
    operations.publish_file(file=file, now=over, by=SYSTEM)
    assert AnalysisFile.objects.get(pk=file.pk).published_at == over


def test_offers_made_here_are_sealed_then_private_then_published(
    provider, client_as, look, numbers
):
    day, member = a_day(), client_as(Role.PROVIDER_VIEWER)
    rival = a_reserve_unit(Provider.objects.create(name="Rival", status="approved"), "THEIRS")
    offer_band(day, a_reserve_unit(provider, "OURS"), (1, 20, 10, 25), (1, 20, 1, 26))
    offer_band(day, rival, (1, 40, 20, 30))
    assert "There is no data for this month." in look("market", month="2025-06-here").text
    cleared(day)
    both = ["OURS,30.0,30.0,25.00,30.0,900.00", "THEIRS,60.0,90.0,30.00,60.0,1800.00"]
    assert numbers("market") == both
    assert numbers("awards")[0] == "2025-06-02,1,90.0,90.0,90.0,30.00"
    assert numbers("market", client=member) == both[:1]
    for tab in ("curves", "units", "award-correlations", "area"):
        page = look(tab, member).text
        assert "THEIRS" not in page
        assert "only your own offers" in page
    publish_offers(market_day=day, now=NOW, by=SYSTEM)
    assert numbers("market", client=member) == both


def test_the_site_starts_without_pandas():
    code = (
        "import sys, django; django.setup(); from django.urls import reverse;"
        "reverse('tenders:analyser'); sys.exit('pandas' in sys.modules)"
    )
    environment = os.environ | {"DJANGO_SETTINGS_MODULE": "tests.settings"}
    assert subprocess.run([sys.executable, "-c", code], env=environment).returncode == 0
