import json
import os
import random
import subprocess
import sys
from fractions import Fraction
from io import StringIO

import pytest
from django.core.management import CommandError, call_command

from tests.conftest import ROOT

TENDER = {"required_kw": "500", "minimum_kw": "200", "availability_hours": "300"}
TENDER |= {"activation_probability": "0.4", "activation_hours": "50"}
A = {"id": "A", "submitted_at": "2026-01-10T09:00:00Z", "power_kw": "400"}
A |= {"availability_price": "10", "utilisation_price": "200"}
B = {"id": "B", "submitted_at": "2026-01-10T10:00:00Z", "power_kw": "300", "minimum_kw": "50"}
B |= {"availability_price": "2", "utilisation_price": "100", "planned": True}


@pytest.fixture
def file(tmp_path):
    def write(*bids, encoding="utf-8", **tender):
        path = tmp_path / "bids.json"
        path.write_text(json.dumps({"tender": TENDER | tender, "bids": bids}), encoding)
        return path

    return write


def run(path, *flags):
    out, errors = StringIO(), StringIO()
    call_command("rank_bids", path, *flags, stdout=out, stderr=errors)
    return out.getvalue(), errors.getvalue()


def ranked(path):
    return json.loads(run(path, "--json")[0])


def test_it_ranks_without_a_database_or_a_data_folder(file, tmp_path):
    places = {"DATABASE_URL": "unusable", "FOLGA_DATA_DIR": str(tmp_path / "data")}
    command = [sys.executable, ROOT / "manage.py", "rank_bids", file(B, A), "--json"]
    done = subprocess.run(command, env=os.environ | places, capture_output=True, check=True)
    assert json.loads(done.stdout) == {
        "ranking": [
            {"id": "A", "total_bid": "7000.00", "awarded_kw": "400.000"},
            {"id": "B", "total_bid": "2600.00", "awarded_kw": "100.000"},
        ],
        "awarded_kw": "500.000",
        "minimum_reached": True,
    }
    assert not done.stderr
    assert not (tmp_path / "data").exists()


def test_it_agrees_with_the_rule_worked_in_fractions(file):
    chance = random.Random(3)
    for _ in range(20):
        bids = [
            {
                "id": f"N{number}",
                "submitted_at": f"2026-01-10T1{chance.randrange(2)}:00:00Z",
                "power_kw": f"{chance.randrange(10, 90)}.{chance.randrange(1000)}",
                "minimum_kw": str(chance.randrange(60)),
                "availability_price": f"0.{chance.randrange(4)}",
                "utilisation_price": chance.choice(["0", "1.5", "3", "0.00025"]),
                "planned": chance.random() < 0.3,
            }
            for number in range(15)
        ]
        needed, expected = Fraction(500), []
        for _, total, _, code, bid in sorted(
            (b["planned"], total_of(b), b["submitted_at"], b["id"], b) for b in bids
        ):
            wanted = max(needed, 10, Fraction(bid["minimum_kw"]))
            award = min(Fraction(bid["power_kw"]), wanted) if needed > 0 else 0
            needed -= award
            expected.append((code, Fraction(int(100 * total + Fraction(1, 2)), 100), award))
        rows = ranked(file(*bids))["ranking"]
        found = [(r["id"], Fraction(r["total_bid"]), Fraction(r["awarded_kw"])) for r in rows]
        assert found == expected


def total_of(bid):
    return 300 * Fraction(bid["availability_price"]) + 20 * Fraction(bid["utilisation_price"])


def test_no_bids_award_nothing(file):
    assert ranked(file()) == {"ranking": [], "awarded_kw": "0.000", "minimum_reached": False}


def test_a_missing_price_is_zero(file):
    assert ranked(file(A | {"availability_price": None}))["ranking"][0]["total_bid"] == "4000.00"


def test_an_amended_least_bid_and_a_pass_over_can_be_repeated(file):
    assert ranked(file(A, B, least_bid_kw="150"))["awarded_kw"] == "550.000"
    lumpy = B | {"minimum_kw": "300", "passed_over": True}
    assert ranked(file(A, lumpy))["awarded_kw"] == "400.000"


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_file_saved_on_windows_reads_the_same(file, encoding):
    assert ranked(file(A, B, encoding=encoding))["awarded_kw"] == "500.000"


def test_the_table_keeps_identifiers_as_text_and_shows_an_overshoot(file):
    table, _ = run(file(A | {"id": "[/bold]"}, B | {"minimum_kw": "130"}))
    assert "[/bold]" in table
    assert "30.000 kW above the need" in table


def test_an_unknown_field_and_a_tiny_bid_are_warned_of(file):
    _, warnings = run(file(A | {"power_kw": "9", "colour": "red"}), "--json")
    assert "'colour'" in warnings
    assert "bids[0].power_kw" in warnings


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"id": "B"}, 'the id "B" is given twice'),
        ({"power_kw": "-5"}, "bids[1].power_kw: must be at least"),
        ({"power_kw": None}, "bids[1].power_kw: Field required"),
        ({"utilisation_price": "1,5"}, 'bids[1].utilisation_price: "1,5" is not a decimal'),
        ({"utilisation_price": "NaN"}, "is not a decimal"),
        ({"availability_price": "-1"}, "bids[1].availability_price: must be at least 0"),
        ({"availability_price": None, "utilisation_price": None}, "bids[1]: needs an"),
        ({"submitted_at": "2026-01-10T09:00:00"}, "needs an offset"),
        ({"planned": "false"}, "bids[1].planned"),
        ({"planed": True}, 'did you mean "planned"'),
    ],
)
def test_a_bad_bid_is_refused_by_file_field_and_cause(file, change, cause):
    with pytest.raises(CommandError, match=r"bids\.json") as refusal:
        run(file(B, A | change))
    assert cause in str(refusal.value)


def test_a_percentage_is_no_probability_and_a_missing_file_is_named(file, tmp_path):
    with pytest.raises(CommandError, match="activation_probability: must be from 0 to 1"):
        run(file(A, activation_probability="40"))
    with pytest.raises(CommandError, match=r"gone\.json: it cannot be opened"):
        run(tmp_path / "gone.json")
