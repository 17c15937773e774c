import re
import shutil
import zipfile

import pytest
from django.core.management import CommandError

from settlement.cases import files
from settlement.cases.reading import read_case
from tests.settlement.cases.conftest import CPE, command

INSTRUCTION = "units.0.instructions.0"


def put(document, path, value):
    *parents, last = (int(step) if step.isdigit() else step for step in path.split("."))
    for step in parents:
        document = document[step]
    document[last] = value


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_a_case_settles_without_a_database_in_any_unicode_encoding(document, write, encoding):
    assert command("recompute", write(document, encoding), "--json")["total_eur"] == "30.00"


@pytest.mark.parametrize("inside", [None, "case"])
def test_a_zip_of_the_files_or_of_their_folder_settles_alike(document, write, tmp_path, inside):
    folder = write(document)
    (folder / "meters/.DS_Store").write_bytes(b"\0")
    (folder / "meters/~$open.xlsx").write_bytes(b"\0")
    archive = shutil.make_archive(tmp_path / "e", "zip", tmp_path if inside else folder, inside)
    assert command("recompute", archive, "--json")["total_eur"] == "30.00"


def test_the_table_shows_each_item_and_keeps_brackets_as_text(document, write):
    put(document, "units.0.id", "[bold]U1")
    table = command("recompute", write(document))
    assert re.search(r"\[bold\]U1.*6\.00 h.*6\.00", table)
    assert re.search(r"I1.*80\.000 kWh.*24\.00", table)


@pytest.mark.parametrize(
    ("path", "value", "message"),
    [
        ("format", 2, "format: Input should be 1"),
        ("to", "2026-03-15", "`to` is before `from`"),
        ("to", "2046-03-15", "at most 3660 days"),
        ("from", "16/03/2026", 'from: "16/03/2026" is not a day'),
        ("assets.0.cpe", "PT0002000000000001BB", "assets[0].cpe: The check letters"),
        ("assets.0.technology", "nuclear", "assets[0].technology: Input should be 'load'"),
        ("assets.0.latitude", 38.5, "both `latitude` and `longitude`"),
        ("assets.0.installed_kw", "0", "installed_kw: must be from 0.004"),
        ("units.0.assets", ["PT0002999900000001HS"], "is not among the case's assets"),
        ("units.0.assets", [CPE, CPE], "is given twice"),
        ("units.0.id", "a\0b", "units[0].id"),
        ("units.0.utilisation_price", "12,50", 'utilisation_price: "12,50" is not a decimal'),
        ("units.0.utilisation_price", "NaN", "is not a decimal"),
        ("units.0.utilisation_price", "-1", "must be from 0"),
        ("units.0.utilisation_price", "0.1234567", "at most six decimals"),
        ("units.0.service.windows.0.months", [13], "months[0]"),
        ("units.0.service.windows.0.end", "24:15", "end: must be a clock time"),
        (f"{INSTRUCTION}.power_kw", "0.0039", "instructions[0].power_kw: must be from 0.004"),
        (f"{INSTRUCTION}.end", "2026-03-16T18:00:00Z", "`end` must be after `start`"),
        (f"{INSTRUCTION}.end", "2026-03-16T19:05:00Z", "end: must be on a quarter-hour"),
        (f"{INSTRUCTION}.end", "2027-03-16T19:00:00Z", "at most 31 days"),
        (f"{INSTRUCTION}.start", "2026-03-16T18:00:00", "needs an offset"),
        (f"{INSTRUCTION}.issued_at", None, "issued_at: Field required"),
        (f"{INSTRUCTION}.declined", "no", "declined: Input should be a valid boolean"),
        (f"{INSTRUCTION}.witheld", True, 'did you mean "withheld"?'),
        (f"{INSTRUCTION}.excluded_assets", [CPE], "at least one asset must remain"),
        ("parameters", [{"name": "band", "from": "2026-01-01", "value": "1"}], "no parameter"),
        ("meter_files", {"other.csv": {"labels": "end"}}, "no meters/other.csv"),
    ],
)
def test_a_bad_field_is_refused_by_name(document, write, path, value, message):
    put(document, path, value)
    with pytest.raises(CommandError, match=f"(?s)case.json: .*{re.escape(message)}"):
        command("recompute", write(document))


def test_an_hourly_programme_must_start_on_the_hour(document, write):
    times = {"received_at": "2026-03-15T12:00:00Z", "start": "2026-03-16T00:15:00Z"}
    document["programmes"] = [
        {"cpe": CPE, "source": "provider", "resolution_minutes": 60, "injection_kw": ["1"], **times}
    ]
    with pytest.raises(CommandError, match=r"programmes\[0\].*on the hour"):
        command("recompute", write(document))


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b'{"format": 1,', "line 1, column 14"),
        (b'{"to": 1, "to": 2}', '"to" is given twice'),
        (b"[]", "must be an object"),
        (b"[" * 100_000, "nested too deeply"),
        (b'{"id": "a\xe7\xe3o"}', "not UTF-8"),
    ],
    ids=["cut short", "repeated field", "a list", "deep", "legacy encoding"],
)
def test_a_file_that_is_not_one_json_object_is_refused(tmp_path, content, message):
    (tmp_path / "case.json").write_bytes(content)
    with pytest.raises(CommandError, match=message):
        command("recompute", tmp_path)


def test_a_field_of_the_users_own_is_passed_over_with_a_warning(document, write):
    case = read_case(write(document | {"comment": "checked"}))
    assert [str(one) for one in case.warnings] == ["case.json: the field “comment” is ignored."]


def test_a_meter_file_without_a_cpe_belongs_to_the_only_asset(document, write):
    folder = write(document)
    (folder / "meters/m.csv").write_text("start,export_kw\n2026-03-16T18:00:00Z,80\n")
    assert [series.cpe for series in read_case(folder).series] == [CPE]


def test_with_several_assets_a_meter_file_without_a_cpe_must_be_named(document, write):
    document["assets"].append({**document["assets"][0], "cpe": "PT0002999900000001HS"})
    folder = write(document)
    (folder / "meters/x.csv").write_text("start,export_kw\n2026-03-16T20:00:00Z,80\n")
    with pytest.raises(CommandError, match=r'"meter_files": \{"x.csv": \{"cpe"'):
        command("recompute", folder)
    write(document | {"meter_files": {"x.csv": {"cpe": CPE}}})
    assert len(read_case(folder).series[0].quarters) == 5


def test_what_is_not_a_case_is_refused_by_name(tmp_path, monkeypatch):
    (tmp_path / "text.zip").write_text("text")
    with zipfile.ZipFile(tmp_path / "other.zip", "w") as archive:
        archive.writestr("notes.txt", "x" * 100)
    for name, message in [
        ("absent", "absent: No such file"),
        (".", "case.json: No such file"),
        ("text.zip", "neither a folder nor a zip"),
        ("other.zip", "must hold one case.json"),
    ]:
        with pytest.raises(CommandError, match=message):
            command("recompute", tmp_path / name)
    monkeypatch.setattr(files, "MOST_UNPACKED_BYTES", 99)
    with pytest.raises(CommandError, match="a zip may unpack to"):
        command("recompute", tmp_path / "other.zip")
