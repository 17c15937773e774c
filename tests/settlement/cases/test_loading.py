import json

import pytest
from django.core.management import CommandError

from flex.metering.models import MeterDay
from flex.providers.models import Provider
from tenders.dispatch.models import InstructionVersion
from tests.settlement.cases.conftest import command

pytestmark = pytest.mark.django_db
SHARED_CASES = "worked-example history neighbours programme mixed real-business real-household"


@pytest.mark.parametrize("name", SHARED_CASES.split())
def test_a_reference_case_gives_its_result_from_files_and_from_the_database(shared, name):
    case = shared / "cases" / name
    expected = json.loads((case / "expected.json").read_text())
    assert command("recompute", case, "--json") == expected
    command("load_case", case)
    assert command("settle", "--json") == expected
    assert command("settle", "--json") == expected


def test_a_loaded_case_is_settled_over_its_own_days_whatever_the_clock(
    document, write, time_machine
):
    time_machine.move_to("2026-01-01")
    command("load_case", write(document))
    assert command("settle", "--json")["total_eur"] == "30.00"


def test_other_days_of_a_loaded_case_can_be_asked_for(document, write):
    command("load_case", write(document))
    result = command("settle", "--from", "2026-03-17", "--to", "2026-03-20", "--json")
    assert result["total_eur"] == "12.00"


def test_loading_a_case_twice_stores_it_once(document, write):
    for _ in range(2):
        command("load_case", write(document))
    assert InstructionVersion.objects.count() == 1
    assert command("settle", "--json")["total_eur"] == "30.00"


def test_loading_an_edited_case_amends_its_instructions(document, write):
    command("load_case", write(document))
    command("settle")
    document["units"][0]["instructions"][0]["end"] = "2026-03-16T18:30:00Z"
    command("load_case", write(document))
    assert command("settle", "--json")["total_eur"] == "18.00"
    assert InstructionVersion.objects.count() == 2


def test_a_case_that_contradicts_a_stored_unit_stores_nothing(document, write):
    command("load_case", write(document))
    first = document["units"][0]
    document["units"] = [first | {"id": "U0"}, first | {"utilisation_price": "301"}]
    with pytest.raises(CommandError, match="unit U1 is already stored"):
        command("load_case", write(document))
    assert [unit["id"] for unit in command("settle", "--json")["units"]] == ["U1"]


def test_a_case_with_a_bad_meter_file_stores_nothing(document, write):
    folder = write(document)
    (folder / "meters/z.csv").write_text("start,import_kw\n2026-03-16T20:00:00Z,many\n")
    with pytest.raises(CommandError, match=r"meters/z\.csv, row 2"):
        command("load_case", folder)
    assert not Provider.objects.exists()
    assert not MeterDay.objects.exists()


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["--from", "2026-03-01"], "both --from and --to"),
        (["--from", "2026-03-02", "--to", "2026-03-01"], "--to must be on --from"),
        (["--from", "1/3/2026", "--to", "2026-03-01"], "is not a day"),
    ],
)
def test_settle_refuses_days_that_make_no_span(arguments, message):
    with pytest.raises(CommandError, match=message):
        command("settle", *arguments)
