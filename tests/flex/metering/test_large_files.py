import numpy as np
import pytest

from flex.calendar.rules import start_of, utc_text
from flex.errors import Refusal
from flex.files import delimited
from flex.metering.reading import read_meter_file

WATTS = np.arange(1, 6001) * 37


@pytest.fixture
def lines(monkeypatch):
    """A file that is read in many blocks, with values that never repeat."""
    monkeypatch.setattr(delimited, "CHUNK_BYTES", 20_000)
    monkeypatch.setattr(delimited, "_MANY_TEXTS", 100)
    rows = [
        f"PT0002000000000001BG,{utc_text(start_of(1_960_000 + n))},{w // 1000}.{w % 1000:03d}\n"
        for n, w in enumerate(WATTS)
    ]
    return ["cpe,start,import_kw\n", *rows]


def test_values_that_never_repeat_are_read_exactly_around_a_late_blank(lines):
    lines[5000] = lines[5000].rpartition(",")[0] + ", \n"
    (series,) = read_meter_file("".join(lines).encode(), name="m.csv").series
    assert series.net_w.tolist() == np.delete(WATTS, 4999).tolist()


def test_a_bad_value_far_into_a_file_is_refused_with_its_row(lines):
    lines[5000] = lines[5000].replace("\n", "x\n")
    with pytest.raises(Refusal, match="row 5001"):
        read_meter_file("".join(lines).encode(), name="m.csv")
