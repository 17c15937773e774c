"""The operator's real exports, against totals that were worked out apart from Folga."""

import pytest

from flex.calendar.rules import start_of, utc_text
from flex.metering.reading import NeedsCpe, NeedsLabels, read_meter_file, summarise
from flex.metering.reading.errors import ImpossibleTime
from tests.flex.metering.samples import CPE

EXPORTS = [
    ("business_reactive_2022-09.xlsx", {}, 2880, "2022-08-31T23:00", 16_962_750, 0),
    ("home_nounit_2023-01_from_0000.xlsx", {"labels": "end"}, 2976, "2022-12-31T23:45", 317_174, 0),
    (
        "home_nounit_2023-01_from_0000.xlsx",
        {"labels": "start"},
        2976,
        "2023-01-01T00:00",
        317_174,
        0,
    ),
    ("home_edited_2023-03_spring.xlsx", {}, 2972, "2023-03-01T00:00", 235_954, 4),
    ("home_edited_2023-10_autumn.xlsx", {}, 2980, "2023-09-30T23:00", 192_183, 96),
    ("home_3col_2023-10_partial.xlsx", {}, 1158, "2023-09-30T23:00", 147_486, 0),
    ("home_status_2023-12_partial.xlsx", {}, 1062, "2023-12-01T00:00", 247_337, 0),
    ("home_range_2024-09_2025-09.xlsx", {}, 35040, "2024-09-12T23:00", 12_632_109, 277),
    ("home_saved_as_csv_2023.csv", {"cpe": CPE}, 35039, "2023-01-01T00:00", 4_779_191, 0),
]


def read(shared, name, **options):
    return read_meter_file(shared / "data" / "e-redes" / name, name=name, **options)


@pytest.mark.parametrize(("name", "options", "readings", "first", "wh", "estimates"), EXPORTS)
def test_an_export_gives_its_known_totals(shared, name, options, readings, first, wh, estimates):
    (summary,) = map(summarise, read(shared, name, **options).series)
    assert (summary.readings, summary.import_wh, summary.estimates) == (readings, wh, estimates)
    assert (utc_text(start_of(summary.period.start))[:16], summary.gaps) == (first, ())


def test_the_business_export_nets_its_reactive_energy(shared):
    (series,) = read(shared, "business_reactive_2022-09.xlsx").series
    assert series.reactive_var.sum() == 4 * (2_552_500 - 383_500)


@pytest.mark.parametrize(
    ("name", "refusal"),
    [
        ("home_nounit_2022-10_triple_hour.xlsx", ImpossibleTime),
        ("home_nounit_2023-01_from_0000.xlsx", NeedsLabels),
        ("home_saved_as_csv_2023.csv", NeedsCpe),
    ],
)
def test_a_faulty_or_unclear_export_is_refused(shared, name, refusal):
    with pytest.raises(refusal, match=f"{name}, row"):
        read(shared, name)
