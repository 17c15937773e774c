import json
import zipfile
from datetime import date

import pytest
from django.core.management import CommandError

from flex.access.roles import SYSTEM
from flex.assets.operations import record_asset
from flex.assets.rules import Site, Technology, cpe_for
from flex.calendar.rules import Days
from settlement.cases.report import result_document
from settlement.evidence.queries import evidence_for
from tests.settlement.cases.conftest import command
from tests.settlement.cases.test_loading import SHARED_CASES
from tests.settlement.oracle.awkward import write_case
from tests.settlement.oracle.test_agreement import SEEDS, example
from tests.settlement.stored_market import instruct, march, obedient_consumer, read, site, unit

pytestmark = pytest.mark.django_db


def export(path, code="U1", first="2026-03-01", last="2026-03-31"):
    command("export_case", "--unit", code, "--from", first, "--to", last, path)
    return path


def text_of(path):
    with zipfile.ZipFile(path) as archive:
        return "".join(name + archive.read(name).decode() for name in archive.namelist())


def check_every_unit(case, tmp_path):
    document = json.loads((case / "case.json").read_text())
    command("load_case", case)
    settled = {one["id"]: one for one in command("settle", "--json")["units"]}
    for one in document["units"]:
        path = export(tmp_path / "e.zip", one["id"], document["from"], document["to"])
        assert command("recompute", path, "--json")["units"] == [settled[one["id"]]]
        text = text_of(path)
        assert not [
            a for a in document["assets"] if a["cpe"] not in one["assets"] and a["cpe"] in text
        ]
        with zipfile.ZipFile(path) as archive:
            shown = json.loads(archive.read("case.json"))["assets"]
        assert {asset["cpe"] for asset in shown if "latitude" in asset} <= set(one["assets"])


@pytest.mark.parametrize("name", SHARED_CASES.split())
def test_each_unit_of_a_reference_case_recomputes_from_its_evidence(shared, name, tmp_path):
    check_every_unit(shared / "cases" / name, tmp_path)


@pytest.mark.parametrize("seed", SEEDS[::2])
def test_each_unit_of_an_awkward_case_recomputes_from_its_evidence(seed, tmp_path):
    case, rows, _ = example(seed)
    (tmp_path / "case").mkdir()
    check_every_unit(write_case(tmp_path / "case", case, rows), tmp_path)


def test_equal_data_gives_equal_bytes_and_a_correction_does_not(provider, tmp_path, time_machine):
    obedient_consumer(provider)
    first = export(tmp_path / "a.zip").read_bytes()
    time_machine.move_to("2030-01-01")
    instruct(unit(provider, site(2), code="U2"))
    assert export(tmp_path / "b.zip").read_bytes() == first
    read(cpe_for(1), march(16, 18), march(16, 19), 320)
    assert export(tmp_path / "c.zip").read_bytes() != first


def test_evidence_of_days_still_running_holds_only_what_has_ended(provider, tmp_path, time_machine):
    instruct(obedient_consumer(provider).contract, march(16, 20), code="I2")
    time_machine.move_to(march(16, 20, 30))
    (result,) = command("recompute", export(tmp_path / "e.zip"), "--json")["units"]
    assert [one["id"] for one in result["instructions"]] == ["I1"]
    assert result["total_eur"] == "75.00"  # Fifteen days at 3 €, and 30 €.


def test_another_unit_on_the_meter_shows_only_as_times(provider, tmp_path):
    contract = obedient_consumer(provider).contract
    instruct(
        unit(provider, code="SECRET", assets=contract.assets.all()), march(5, 3), code="SECRET"
    )
    path = export(tmp_path / "e.zip")
    (result,) = command("recompute", path, "--json")["units"]
    assert result["instructions"][0]["reason"] == "short_history"
    assert "SECRET" not in text_of(path)
    with pytest.raises(CommandError, match="use `recompute`"):
        command("load_case", path)


def test_neighbours_have_the_providers_own_size_and_scaled_readings(provider):
    contract = unit(provider, site(1, Technology.SOLAR, coordinates=(38.0, -8.0)))
    instruct(contract)
    read(cpe_for(1), march(16), march(17), -200)
    read(cpe_for(1), march(16, 18), march(16, 19), -300)
    for number in range(2, 25):
        plant = Site(cpe_for(number), Technology.SOLAR, 250_000, (38 + number / 100, -8.0))
        record_asset(site=plant, provider=None, provides_flexibility=False, by=SYSTEM)
        read(plant.cpe, march(16), march(17), -50)
    day = Days(date(2026, 3, 16), date(2026, 3, 16))

    ((_, evidence),) = evidence_for([contract], day, now=march(20))

    stand_ins = evidence.case.sites[1:]
    assert [(one.installed_w, one.coordinates) for one in stand_ins] == [(1_000_000, None)] * 20
    assert {tuple(one.net_w) for one in evidence.case.series[1:]} == {(-200_000,) * 12}
    assert result_document([evidence.totals])["total_eur"] == "33.00"
    assert evidence.days_shown == {cpe_for(1): day}


def test_an_unknown_unit_or_folder_is_refused_by_name(provider, tmp_path):
    obedient_consumer(provider)
    with pytest.raises(CommandError, match="there is no unit 'U9'"):
        export(tmp_path / "e.zip", "U9")
    with pytest.raises(CommandError, match=r"absent/e\.zip: No such file"):
        export(tmp_path / "absent/e.zip")
