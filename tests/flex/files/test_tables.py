import io
import zipfile
from datetime import datetime
from decimal import Decimal

import pytest
import xlsxwriter

from flex.files.cells import Limits
from flex.files.dates import parse_moment
from flex.files.errors import (
    BadHeading,
    BadValue,
    FileTooLarge,
    NeedsDateOrder,
    NeedsDecimalMark,
    NoHeader,
    UnreadableFile,
)
from flex.files.rows import read_table
from tests.flex.metering.samples import as_csv, as_xlsx

ROWS = [
    ["Lista; de ativos"],
    [],
    [" NOME ", "Potência (kW)"],
    ["São, “João”\nSul", "1,5"],
    [],
    ["B"],
]


def read(data, **options):
    required = {"name": ["nome"], "kw": ["potencia kw"]}
    return read_table(data, name="list", required=required, optional={"at": []}, **options)


@pytest.mark.parametrize(
    "data",
    [
        *(as_csv(ROWS, separator) for separator in ",;\t|"),
        *(as_csv(ROWS, ";", name) for name in ("utf-8-sig", "utf-16", "utf-32", "cp1252")),
        *(as_csv(ROWS, ";", name) for name in ("utf-16-le", "utf-16-be")),
        *(as_csv(ROWS, ending=ending) for ending in ("\r\n", "\r")),
        b"sep=:" + as_csv([[], *ROWS[1:]], ":"),
        as_xlsx(Capa=[["Olá"]], Dados=ROWS),
    ],
    ids=range(14),
)
def test_a_table_reads_the_same_however_it_was_saved(data):
    table = read(data)
    assert [(r.place.row, r.text("name")) for r in table.rows] == [(4, ROWS[3][0]), (6, "B")]
    assert table.decimals("kw") == [Decimal("1.5"), None]


def test_a_doubtful_number_is_asked_about():
    table = read(b"name;kw\nA;1.250\nB;300\n")
    with pytest.raises(NeedsDecimalMark, match="row 2"):
        table.decimals("kw")
    assert table.decimals("kw", decimal="comma") == [1250, 300]


def test_instants_are_lisbons_and_never_guessed():
    def instants(text, **options):
        return read(f"name,kw,at\nA,1,{text}\n".encode()).instants("at", **options)

    assert instants("01/07/2026 10:00", order="dmy") == [
        datetime.fromisoformat("2026-07-01T09:00Z")
    ]
    with pytest.raises(NeedsDateOrder):
        instants("01/07/2026 10:00")
    with pytest.raises(BadValue, match="clocks change"):
        instants("2026-10-25 01:30")


@pytest.mark.parametrize(
    "text",
    [
        "2026-03-13T18:15:00.000",
        "2026.3.13 18h15",
        "20260313T181500",
        "13-03-2026 18:15",
        "13.03.26 18.15",
        "13/mar/2026 18:15",
        "sexta-feira, 13 de março de 2026 às 18:15",
        "March 13th, 2026 6:15 PM",
        "46094.7604166667",
    ],
)
def test_a_moment_may_be_spelled_in_many_ways(text):
    assert parse_moment(text).clock_time("dmy").isoformat() == "2026-03-13T18:15:00"


def workbook_with(write):
    data = io.BytesIO()
    with xlsxwriter.Workbook(data, {"in_memory": True}) as workbook:
        write(workbook.add_worksheet())
    return data.getvalue()


def zip_of_text():
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w") as archive:
        archive.writestr("a.txt", "a")
    return data.getvalue()


@pytest.mark.parametrize(
    ("data", "refusal", "says"),
    [
        (b"", NoHeader, "name, kw"),
        (b"\x89PNG\r\n\x1a\n\x00\x00", UnreadableFile, "neither CSV nor xlsx"),
        (b"\xd0\xcf\x11\xe0", UnreadableFile, "password"),
        (as_xlsx(ROWS)[:-100], UnreadableFile, "damaged"),
        (zip_of_text(), UnreadableFile, "not an xlsx"),
        (b'name,kw\nA,1\n"B,2\nC,3\n', UnreadableFile, "row 3: a quotation mark"),
        (b"name,kw\nA,1\nB", BadValue, "row 3: the file ends"),
        (b"name,kw\nA,1,5\n", BadHeading, "row 2: “5” is in column 3"),
        (b"name,kw,nome\n", BadHeading, "the same thing"),
        (workbook_with(lambda s: s.write(99_999, 200, 1)), FileTooLarge, "cells"),
        (workbook_with(lambda s: s.write(0, 16_000, 1)), FileTooLarge, "columns"),
        (workbook_with(lambda s: s.write_formula("B2", "=1/0", None, "#DIV/0!")), BadValue, "B2"),
    ],
    ids=range(12),
)
def test_a_bad_file_is_refused_with_its_cause(data, refusal, says):
    with pytest.raises(refusal, match=says):
        read(data)


@pytest.mark.parametrize("save", [as_csv, as_xlsx])
@pytest.mark.parametrize("limits", [Limits(file_bytes=20), Limits(rows=5), Limits(columns=1)])
def test_a_file_past_a_limit_is_refused(save, limits):
    with pytest.raises(FileTooLarge):
        read(save(ROWS), limits=limits)


def test_a_workbook_that_unpacks_past_the_limit_is_refused():
    with pytest.raises(FileTooLarge, match="unpacked"):
        read(as_xlsx([["a" * 30_000]]), limits=Limits(unpacked_bytes=20_000))


def test_a_missing_file_is_named(tmp_path):
    with pytest.raises(UnreadableFile, match="list: it cannot be opened"):
        read(tmp_path / "absent.csv")
