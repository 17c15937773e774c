from datetime import date, datetime, time, timedelta

import pytest

from flex.files.errors import BadHeading, BadValue
from flex.metering.reading import NeedsCpe, NeedsLabels, summarise
from flex.metering.reading.errors import NoReadings, WrongCpe, WrongInterval
from tests.flex.metering.samples import (
    CPE,
    HOME,
    OTHER_CPE,
    as_csv,
    as_xlsx,
    export,
    lines,
    listed,
    powers,
    read,
    series_from,
    titles,
)

SELF_CONSUMER = [
    "Consumo medido na IC, Ativa (kW)",
    "Estado",
    "Injeção na rede medida na IC, Ativa (kW)",
    "Estado",
    "Consumo registado (kW)",
    "Estado",
    "Injeção registada (kW)",
    "Estado",
]
LAYOUTS = {
    "home 2021": (["Dados de Consumo kW"], [2.5], (2500, None, False)),
    "home 2021 producing": (
        ["Dados de Consumo kW", "Dados de Producao kW"],
        [0.5, 2],
        (-1500, None, False),
    ),
    "home 2023": (["Consumo registado, Ativa"], [2.5], (2500, None, False)),
    "home 2023 with unit": (["Consumo registado, Ativa (kW)"], [2.5], (2500, None, False)),
    "home with status": (
        ["Consumo registado (kW)", "Estado"],
        [2.5, "Estimado"],
        (2500, None, True),
    ),
    "status without heading": (["Consumo registado, Ativa"], [2.5, "Estimada"], (2500, None, True)),
    "self-consumer": (
        SELF_CONSUMER,
        [1, "Real", 3, "Real", 0, "Real", 2, "Estimada"],
        (-2000, None, True),
    ),
    "business 2022": (
        ["Potência Ativa kW", "Potência Reativa Indutiva kVAr", "Potência Reativa Capacitiva kVAr"],
        [13, 2, 5],
        (13000, -3000, False),
    ),
    "business 2026": (
        [
            "Potência Ativa Saldo (kW) - Consumo",
            "Potência Reativa Indutiva (kVAr) - Consumo",
            "Potência Reativa Capacitiva (kVAr) - Consumo",
        ],
        [13.5, 4, 1],
        (13500, 3000, False),
    ),
}


def portuguese_csv(rows):
    cells = [[str(c).replace(".", ",") if isinstance(c, float) else c for c in r] for r in rows]
    return as_csv(cells, ";", "cp1252", "\r\n")


SAVERS = [as_xlsx, as_csv, portuguese_csv, lambda rows: as_csv(rows, "\t", "utf-16")]


@pytest.mark.parametrize("save", SAVERS)
@pytest.mark.parametrize("meter_column", [False, True])
@pytest.mark.parametrize(("headings", "cells", "expected"), LAYOUTS.values(), ids=LAYOUTS)
def test_every_export_reads_however_it_is_saved(save, meter_column, headings, cells, expected):
    header, row = ["Data", "Hora", *headings], ["2025/07/01", "00:15", *cells]
    if meter_column:
        header, row = ["Contador", *header], ["000123", *row]
    file = read(save([*titles(month="julho 2025"), header, row]))
    assert [(s.cpe, listed(s)) for s in file.series] == [
        (CPE, [("2025-06-30T23:00:00Z", *expected)])
    ]
    assert file.warnings == []


def test_a_self_consumer_is_warned_when_the_measured_pair_differs():
    data = export("2025/02/03 10:15 5 Real 1 Real 3 Real 0 Real", header=HOME[:2] + SELF_CONSUMER)
    assert powers(data) == {"2025-02-03T10:00": 3000}
    assert "row 9: consumption less injection differs" in str(read(data).warnings[0])


@pytest.mark.parametrize(
    ("header", "row", "watts"),
    [
        ("start,import_kw", "2026-07-01T19:00,1.5", 1500),
        ("end,import_kw", "2026-07-01T18:15:00Z,1.5", 1500),
        ("start,end,export_kw", "2026-07-01T20:00+02:00,2026-07-01T18:15Z,1.5", -1500),
        ("Start (UTC),IMPORT (MW)", "2026-07-01 18:00,0.0015", 1500),
        ("Start date,Start time,Import Wh", "2026-07-01,7:00 PM,375", 1500),
        ("start,import_w,export_w", "2026-07-01T18:00Z,,1500", -1500),
        ("start,Consumo Registado (k W)", "2026-07-01T18:00Z,1.5", 1500),
        ("start,Consumo (kW·h)", "2026-07-01T18:00Z,0.375", 1500),
        ("start,net_w", "2026-07-01T18:00Z,-1500", -1500),
        (",start,notes,import_kw,price (€/kWh)", "7,2026-07-01T18:00Z,fine,1.5,0.2", 1500),
        ("start,import_kw,export_kw", "2026-07-01T18:00Z,0.0014,0.0005", 0),
        ("start,import_kw", "2026-07-01T18:00Z,1.0005", 1001),
        ("start,import_kw", "2026-07-01T18:00Z,1.00049999999999999", 1000),
        ("start,import_kwh", "2026-07-01T18:00Z,0.000125", 1),
        ("start,import_kwh", "2026-07-01T18:00Z,0.0004", 2),
        ("start,import_kw", "2026-07-01T18:00Z,5e-4", 1),
    ],
)
def test_the_plain_layout_gives_whole_watts_exactly(header, row, watts):
    assert powers(lines(header, row), cpe=CPE) == {"2026-07-01T18:00": watts}


def test_a_number_cell_at_half_a_watt_rounds_as_it_is_shown():
    data = as_xlsx([["start", "import_kw"], ["2026-01-01T00:00Z", 1.0005]])
    assert powers(data, cpe=CPE) == {"2026-01-01T00:00": 1001}


def test_a_row_without_import_or_export_is_missing_whatever_else_it_holds():
    data = lines(
        "cpe,start,import_kw,export_kw,reactive_kvarh,status",
        f"{CPE},2026-01-01T00:00Z,,,junk,whatever",
        "nobody,2026-01-01T00:07Z,,,1,",
        f"{CPE},2026-01-01T00:15Z,0,,-0.000125,",
    )
    assert listed(read(data).series[0]) == [("2026-01-01T00:15:00Z", 0, -1, False)]


@pytest.mark.parametrize("midnight", [(date(2025, 2, 4), time()), (date(2025, 2, 3), timedelta(1))])
def test_typed_date_and_time_cells_read_as_text_does(midnight):
    rows = [HOME, [datetime.fromisoformat("2025-02-03"), time(23, 45), 1.234], [*midnight, 2]]
    assert powers(as_xlsx(rows), cpe=CPE) == {"2025-02-03T23:30": 1234, "2025-02-03T23:45": 2000}


@pytest.mark.parametrize("save", SAVERS)
def test_joined_months_keep_their_own_cpe_and_layout(save):
    ranged = [
        ["CPE", OTHER_CPE.lower()],
        ["Data de Início", "2025-03-01"],
        ["Data de Fim", "2025-03-31"],
    ]
    rows = [
        *[*titles(), HOME, ["2025/02/03", "10:15", 1, "Real"], ["Total", "", 1]],
        *[HOME, ["2025/02/03", "10:30", 2, "Real"]],
        *[*ranged, ["Contador", *HOME[:3]], ["7", "2025/03/03", "10:15", 3]],
    ]
    file = read(save(rows))
    assert {s.cpe: s.net_w.tolist() for s in file.series} == {CPE: [1000, 2000], OTHER_CPE: [3000]}
    assert file.warnings == []


def test_a_joined_month_whose_cpe_was_blanked_does_not_inherit_one():
    with pytest.raises(NeedsCpe):
        read(export("2025/02/03 10:15 1") + export("2025/02/03 10:30 1", cpe=""))


def test_every_sheet_of_readings_is_read_and_a_cover_is_not():
    data = as_xlsx(
        Capa=[["Consumos da fábrica"]],
        Fev=[*titles(), HOME, ["2025/02/03", "10:15", 1]],
        Outro=[*titles(OTHER_CPE), HOME, ["2025/02/03", "10:15", 2]],
        Resumo=[["Data", "Total kWh"], ["2025/02/03", 0.75]],
    )
    file = read(data)
    assert [series.net_w.tolist() for series in file.series] == [[1000], [2000]]
    assert "sheet “Resumo”" in str(file.warnings[0])


def test_a_blanked_cpe_is_asked_for_and_may_be_typed_loosely():
    data = export("2025/02/03 10:15 1", cpe="")
    with pytest.raises(NeedsCpe, match="Give the"):
        read(data)
    assert read(data, cpe=f"pt {CPE[2:10]} {CPE[10:].lower()}").series[0].cpe == CPE


def test_a_cpe_in_the_name_of_a_file_serves_with_a_warning():
    file = read(lines("start,import_kw", "2026-01-01T00:00Z,1"), name=f"meters/{CPE}.csv")
    assert (file.series[0].cpe, len(file.warnings)) == (CPE, 1)


@pytest.mark.parametrize(
    "data", [export("2025/02/03 10:15 1"), lines("cpe,start,import_kw", f"{CPE},2026-01-01,1")]
)
def test_a_given_cpe_may_not_contradict_the_file(data):
    with pytest.raises(WrongCpe, match=f"those of {CPE}, not of {OTHER_CPE}"):
        read(data, cpe=OTHER_CPE)


@pytest.mark.parametrize(
    ("header", "row", "refusal", "says"),
    [
        ("start,import", "2026-01-01,1", BadHeading, "“import”"),
        ("start,import_kw,exprot_kw", "2026-01-01,1,2", BadHeading, "exprot_kw"),
        ("start,Consumo registado (GWh)", "2026-01-01,1", BadHeading, "GWh"),
        ("start,Consumo acumulado (kWh)", "2026-01-01,1", BadHeading, "acumulado"),
        ("start,import_kva", "2026-01-01,1", BadHeading, "import_kva"),
        ("start,import_kw,import_kwh", "2026-01-01,4,1", BadHeading, "the same thing"),
        ("start,reactive_kvar", "2026-01-01,1", BadHeading, "active power"),
        ("start,import_kw", "2026-01-01,0,404", BadHeading, "row 2: “404” is in column 3"),
        ("start,import_kw", "2026-01-01,-1", BadValue, "row 2: “-1”.* is negative"),
        ("start,import_kw", "2026-01-01,2000001", BadValue, "2,000 MW"),
        ("start,import_kw", "2026-01-01,1e400", BadValue, "2,000 MW"),
        ("start,import_w", "2026-01-01,99999999999999999999.5", BadValue, "2,000 MW"),
        ("start,import_kw", "2026-01-01,inf", BadValue, "not a number"),
        ("start,import_kw,export_kw", "2026-01-01,n/a,0", BadValue, "not a number"),
        ("start,import_kw,status", "2026-01-01,1,doubtful", BadValue, "status “doubtful”"),
        ("start,import_kw", "2026-02-30T10:00Z,1", BadValue, "row 2: “2026-02-30"),
        ("start,import_kw", "1926-02-03T10:00Z,1", BadValue, "between the years"),
        ("start,import_kw", "yesterday,1", BadValue, "“yesterday”"),
        ("start,import_kw", "2026-01-01T00:00Z;1", BadValue, "one separator"),
        ("cpe;start;import_kw", f"{CPE},2026-01-01T00:00Z,1", BadValue, "one separator"),
        ("start,import_kw", ",1", BadValue, "row 2"),
        ("start,end,import_kw", "2026-01-01T10:00Z,2026-01-01T11:00Z,1", WrongInterval, "15"),
        ("timestamp,import_kw", "2026-01-01T10:00Z,1", NeedsLabels, "Say which"),
        ("cpe,start,import_kw", f"{CPE[:-2]}ZZ,2026-01-01,1", WrongCpe, "row 2: The check"),
        ("start,import_kw", "", NoReadings, "no readings"),
    ],
)
def test_what_cannot_be_read_for_sure_is_refused_with_its_cause(header, row, refusal, says):
    with pytest.raises(refusal, match=f"^meter.csv.*{says}"):
        read(lines(header, row), cpe=CPE)


def test_a_file_cut_anywhere_before_its_last_cell_never_gives_a_wrong_reading():
    whole = lines("cpe,start,import_kw,status", f"{CPE},2026-01-01T00:00Z,1,")
    last = f"{CPE},2026-01-01T00:15Z,412.25,estimated".encode()
    for cut in range(3, last.rindex(b",") + 1):
        with pytest.raises(BadValue, match="row 3"):
            read(whole + last[:cut])
    assert list(powers(whole + last).values()) == [1000, 412250]


def test_a_last_value_that_may_have_been_cut_is_warned_of():
    (warning,) = read(b"start,import_kw\n2026-01-01T00:00Z,41", cpe=CPE).warnings
    assert "row 2: the file has no final line ending" in str(warning)


def test_a_file_of_missing_readings_alone_is_empty_with_a_warning():
    file = read(lines("start,import_kw", "2026-01-01T00:00Z,"), cpe=CPE)
    assert (file.series, str(file.warnings[0])) == ([], "meter.csv: there are no readings in it.")


def test_an_unknown_heading_hides_neither_estimates_nor_numbers():
    file = read(lines("start,import_kw,Tipo,Exprot", "2026-01-01T00:00Z,1,Estimado,2"), cpe=CPE)
    assert listed(file.series[0]) == [("2026-01-01T00:00:00Z", 1000, None, True)]
    assert ["“Exprot” were not read" in str(warning) for warning in file.warnings] == [True]


def test_a_summary_gives_energy_each_way_and_the_gaps():
    data = lines(
        "start,import_kw,export_kw,status",
        "2026-01-01T00:00Z,4,,",
        "2026-01-01T00:15Z,,2,estimated",
        "2026-01-01T01:00Z,8,,",
    )
    summary = summarise(read(data, cpe=CPE).series[0])
    first = int(series_from("2026-01-01T00:00Z", [0]).quarters[0])
    assert (summary.import_wh, summary.export_wh, summary.estimates) == (3000, 500, 1)
    assert (summary.readings, summary.missing, summary.period.start) == (3, 2, first)
    assert [list(gap) for gap in summary.gaps] == [[first + 2, first + 3]]
