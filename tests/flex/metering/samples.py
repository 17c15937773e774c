"""Meter files made up for the tests."""

import csv
import io
from datetime import datetime

import numpy as np
import xlsxwriter

from flex.assets.rules import cpe_for
from flex.calendar.rules import quarter_at, start_of, utc_text
from flex.metering.reading import read_meter_file
from flex.metering.series import MISSING, Series

CPE, OTHER_CPE = cpe_for(1), cpe_for(2)
HOME = ["Data", "Hora", "Consumo registado (kW)", "Estado"]


def as_csv(rows, separator=",", encoding="utf-8", ending="\n"):
    text = io.StringIO()
    csv.writer(text, delimiter=separator, lineterminator=ending).writerows(rows)
    return text.getvalue().encode(encoding)


def as_xlsx(rows=None, **sheets):
    data = io.BytesIO()
    options = {"in_memory": True, "default_date_format": "yyyy-mm-dd hh:mm"}
    with xlsxwriter.Workbook(data, options) as workbook:
        for title, cells in (sheets or {"Leituras": rows}).items():
            sheet = workbook.add_worksheet(title)
            for number, row in enumerate(cells):
                sheet.write_row(number, 0, row)
    return data.getvalue()


def titles(cpe=CPE, month="fevereiro 2025", interval="15 min"):
    """Seven rows, so that the header is row 8 and the first reading row 9."""
    return [
        ["Dados Globais"],
        [],
        ["CPE", cpe],
        ["Funções", "Consumo registado"],
        ["Mês/Ano", month],
        ["Intervalo:", interval],
        [],
    ]


def export(*rows, header=HOME, **title):
    """An operator's export, as CSV. Each row is its cells with spaces between them."""
    return as_csv([*titles(**title), header, *(row.split(" ") for row in rows)])


def lines(*texts):
    return "".join(f"{text}\n" for text in texts).encode()


def read(data, name="meter.csv", **options):
    return read_meter_file(data, name=name, **options)


def listed(series):
    """Each reading as (start, net_w, reactive_var, estimated)."""
    return [
        (utc_text(start_of(quarter)), net, None if reactive == MISSING else reactive, estimated)
        for quarter, net, reactive, estimated in zip(
            series.quarters.tolist(),
            series.net_w.tolist(),
            series.reactive_var.tolist(),
            series.estimated.tolist(),
            strict=True,
        )
    ]


def powers(data, **options):
    """The watts of a one-meter file, by the start in UTC without its seconds."""
    (series,) = read(data, **options).series
    return {start[:16]: net for start, net, _, _ in listed(series)}


def series_from(start, net_w, *, cpe=CPE, reactive=MISSING, estimated=False):
    first, count = quarter_at(datetime.fromisoformat(start)), len(net_w)
    return Series(
        cpe,
        np.arange(first, first + count),
        np.array(net_w, np.int32),
        np.full(count, reactive, np.int32),
        np.full(count, estimated),
    )
