import io
import json
import os
import subprocess
import sys

import pytest
from django.core.management import CommandError, call_command

from tests.conftest import ROOT
from tests.tenders.reserves.markets import brr, brr_offer, cleared, secondary, tertiary


def test_it_prints_one_object_and_touches_no_database(tmp_path):
    path = tmp_path / "market.json"
    path.write_text(json.dumps(brr(8) | {"note": 1}), encoding="utf-8-sig")
    environment = os.environ | {"FOLGA_DATA_DIR": str(tmp_path / "data"), "DATABASE_URL": "none"}
    command = [sys.executable, ROOT / "manage.py", "clear_market", path]
    done = subprocess.run(command, env=environment, capture_output=True, text=True, check=True)
    assert json.loads(done.stdout)["awarded_mw"] == "10.0"
    assert "ignored: 'note'" in done.stderr
    assert list(tmp_path.iterdir()) == [path]


def test_an_optional_null_is_absent():
    market = secondary(60, 30, price_cap=None, unit_limits_mw=None)
    market["offers"][0]["restricted"] = None
    assert cleared(market)["price"] == "25.00"


UP = [("up", 1, 1)]


def with_offer(market, **fields):
    return market | {"offers": [market["offers"][0] | fields]}


@pytest.mark.parametrize(
    ("market", "cause"),
    [
        ("{", "line 1, column 2: not JSON"),
        ('{"market": "brr", "x": NaN}', "NaN"),
        ([], "must be an object"),
        ({"market": "primary"}, "market: Input should be 'brr'"),
        (brr("1.5"), "need_mw: must be a whole number"),
        (brr(0), "need_mw: must be more than 0"),
        (brr(1) | {"need_mw": 1}, "need_mw: 1 is not a string"),
        *[(brr(text), "is not a decimal") for text in ("1e1", " 1", "1\n", "+1", "1.", "١")],
        (brr("1" * 1001), "longer than 1000"),
        (brr(1) | {"reserve_price": "-1"}, "reserve_price: must be 0 or more"),
        (brr(1) | {"offers": None}, "offers: Input should be a valid list"),
        (brr(1, brr_offer("A"), brr_offer("A")), 'the id "A" is given twice'),
        (with_offer(brr(1), id=1), r"offers\[0\].id"),
        (with_offer(brr(1), blocks=[{"mw": "0"}]), r"blocks\[0\].price: Field required"),
        *[
            (brr(1, brr_offer("A", at=at)), "submitted_at: .* is not a real instant")
            for at in ("09:00:00", "24:00:00Z", "09:00Z", "09:00:00.0Z", "09:00:00+01:60")
        ],
        (with_offer(brr(1), submitted_at="2025-02-29T09:00:00Z"), "not a real instant"),
        (secondary(0, 1), "need_up_mw: must be more than 0"),
        (secondary(1, "0.05"), "need_down_mw: must be a multiple of 0.1"),
        (secondary(2, 1, unit_limits_mw={"UA": 4}), "unit_limits_mw.UA"),
        (with_offer(secondary(2, 1), restricted="true"), "restricted"),
        (tertiary(-1, 0, UP), "need_up_mw: must be 0 or more"),
        *[(tertiary(1, 0, UP, minutes), "minutes") for minutes in (0, 61, 15.0, "15", True)],
        (tertiary(1, 0, [("Up", 1, 1)]), "direction"),
        (with_offer(tertiary(1, 0, UP), price=None), "price is required"),
        (with_offer(tertiary(1, 0, UP), automatic=1), "automatic"),
    ],
)
def test_a_malformed_file_is_refused_by_field_and_prints_nothing(tmp_path, market, cause):
    path, output = tmp_path / "market.json", io.StringIO()
    path.write_text(market if isinstance(market, str) else json.dumps(market))
    with pytest.raises(CommandError, match=rf"market\.json: .*{cause}"):
        call_command("clear_market", path, stdout=output)
    assert output.getvalue() == ""


def test_a_missing_file_is_refused_by_name(tmp_path):
    with pytest.raises(CommandError, match=r"absent\.json: No such file"):
        call_command("clear_market", tmp_path / "absent.json")
