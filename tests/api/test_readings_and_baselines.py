from datetime import date

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.test.client import MULTIPART_CONTENT
from django.utils import timezone

from flex.access.roles import SYSTEM
from flex.api.operations import revoke_client
from flex.assets.rules import Technology, cpe_for
from flex.metering.models import MeterDay
from flex.metering.queued import jobs
from flex.metering.queued.models import QueuedFile
from tests.factories.live_market import meter_file
from tests.factories.tenders import an_asset
from tests.settlement.pages import site

CPE = cpe_for(9)
BODY = {"cpe": CPE, "start": "2026-03-16T18:00:00Z", "net_kw": ["1.5", None]}


def send(operator, content, **answers):
    form = {"file": SimpleUploadedFile("march.csv", content), **answers}
    job = operator.post("readings/files/", form, 202, content_type=MULTIPART_CONTENT)
    return f"readings/jobs/{job['id']}/"


def test_readings_come_back_by_lisbon_s_days_across_a_clock_change(operator):
    values = {"net_kw": [str(n) for n in range(101)], "reactive_kvar": ["-2.5"] + [None] * 100}
    body = BODY | values | {"start": "2025-10-26T00:00:00+01:00", "estimated": True}
    assert operator.post("readings/", body, 201)["new"] == 101
    long, following = operator.rows("readings/")
    assert (long["start"], long["estimated"]) == ("2025-10-25T23:00:00Z", [True] * 100)
    assert long["net_kw"] == [f"{n}.000" for n in range(100)]
    assert long["reactive_kvar"] == ["-2.500"] + [None] * 99
    assert following["net_kw"] == ["100.000"] + [None] * 95


@pytest.mark.parametrize(
    ("change", "field"),
    [
        ({"net_kw": ["1", "1,5"]}, "net_kw[1]"),
        ({"net_kw": ["-2147483.648"]}, "net_kw[0]"),
        ({"net_kw": [None]}, "net_kw"),
        ({"reactive_kvar": ["1"]}, "reactive_kvar"),
        ({"reactive_kvar": ["1", "1"]}, "reactive_kvar"),
        ({"start": "2099-01-01T00:00:00Z"}, "start"),
        ({"resolution_minutes": 60}, "resolution_minutes"),
    ],
)
def test_unfit_readings_are_refused_whole(operator, change, field):
    assert operator.faults("readings/", BODY | change) == [field]
    assert not MeterDay.objects.exists()


def test_a_provider_reads_only_the_days_of_its_confirmed_right(operator, ours, provider):
    claims = an_asset(provider, cpe=CPE).claims
    an_asset(provider)  # Its right to another CPE, on every day, must not count.
    claims.update(first_day=date(2026, 3, 17), last_day=date(2026, 3, 18))
    operator.post("readings/", BODY | {"net_kw": ["1"] * 96 * 4}, 201)
    assert [one["day"] for one in ours.rows("readings/")] == ["2026-03-17", "2026-03-18"]
    assert [one["day"] for one in ours.rows("readings/", {"to": "2026-03-17"})] == ["2026-03-17"]
    claims.update(status="waiting")
    assert ours.rows("readings/", {"cpe": CPE}) == []


def test_files_are_stored_once_and_in_order_and_a_bad_one_holds_up_none(operator):
    paths = [
        send(operator, meter_file(CPE)),
        send(operator, meter_file(CPE, ["2026-03-16T18:00:00Z,7,0", "2026-03-16T18:15:00Z,x\0,0"])),
        send(operator, meter_file(CPE, ["2026-03-16T18:00:00Z,101,0"])),
    ]
    assert operator.get(paths[0])["status"] == "queued"
    jobs.store_queued_files()
    jobs.store_queued_files()
    first, bad, correction = map(operator.get, paths)
    assert (first["outcome"]["new"], correction["outcome"]["corrected"]) == (2, 1)
    assert (bad["status"], bad["error"]["field"]) == ("failed", "file")
    assert operator.rows("readings/")[0]["net_kw"][72:74] == ["101.000", "-25.500"]
    assert not QueuedFile.objects.exclude(content=b"").exists()


def test_a_file_s_doubt_names_the_field_that_settles_it(operator):
    content = b"start,import_kw,export_kw\n2026-03-16T18:00:00Z,5,0\n"
    doubtful, answered = send(operator, content), send(operator, content, cpe=CPE)
    jobs.store_queued_files()
    assert operator.get(doubtful)["error"]["field"] == "cpe"
    assert operator.get(answered)["outcome"]["new"] == 1


def test_the_waiting_file_of_a_revoked_client_is_not_stored(operator):
    send(operator, meter_file(CPE))
    revoke_client(client=operator.client.api_client, now=timezone.now(), by=SYSTEM)
    jobs.store_queued_files()
    assert QueuedFile.objects.get().error["code"] == "permission_denied"
    assert not MeterDay.objects.exists()


def test_a_history_baseline_can_be_worked_out_again_from_its_answer(ours, provider):
    instruction = site.factory_call(provider)
    site.settle()
    (part,) = ours.get(f"instructions/{instruction.pk}/result/")["baseline"]["parts"]
    dropped = {one["day"]: one["fate"] for one in part["days"] if one["fate"] != "kept"}
    # The eight days that are kept average 400 kW, and the two hours before drew 410.
    assert (part["reference_kw"][0], part["adjustment"]["value_kw"]) == ("400.000", "10.000")
    assert dropped == {"2026-03-03": "highest", "2026-03-02": "lowest"}


def test_a_provider_is_told_how_many_neighbours_but_not_which(ours, operator, provider):
    owners = [provider, *[None] * 20]
    own, *others = [site.asset(one, Technology.SOLAR, coordinates=(38.5, -8.5)) for one in owners]
    for plant in (own, *others):
        site.read(plant, {"2026-03-16 16:00": [-100] * 12})
    path = f"instructions/{site.instruct(site.unit(provider, [own])).pk}/result/"
    site.settle()
    told = ours.get(path)
    assert told["baseline"]["parts"][0]["neighbours_used"] == 20
    assert not [one for one in others if one.cpe in str(told)]
    assert len(operator.get(path)["baseline"]["parts"][0]["neighbours"]) == 20
