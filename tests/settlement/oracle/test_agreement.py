"""The product against the oracle. `FOLGA_ORACLE_CASES=300` tries that many seeds instead."""

import copy
import io
import json
import os
import random
from datetime import UTC, datetime
from functools import lru_cache

import pytest
import time_machine
from django.core.management import call_command

from baseline.rules.explanation import Reason
from settlement.payments.rules.outcomes import Flag, Status, Verdict
from tests.settlement.oracle.awkward import awkward_case, meter_rows, write_case
from tests.settlement.oracle.payments import recompute
from tests.settlement.oracle.world import instant, read_plain_meters

SEEDS = range(int(os.environ.get("FOLGA_ORACLE_CASES", "0"))) or (28, 52, 68, 88, 103, 2, 5, 9)


@lru_cache(maxsize=16)
def example(seed):
    case, readings = awkward_case(seed)
    return case, meter_rows(readings), recompute(case, readings)


def printed(*command):
    output = io.StringIO()
    call_command(*map(str, command), "--json", stdout=output, stderr=io.StringIO())
    return json.loads(output.getvalue())


def instructions(document):
    return [one for unit in document["units"] for one in unit["instructions"]]


@pytest.mark.parametrize("name", ["worked-example", "history", "neighbours", "programme", "mixed"])
def test_the_oracle_gives_the_reference_results(shared, name):
    folder = shared / "cases" / name
    case = json.loads((folder / "case.json").read_text())
    expected = json.loads((folder / "expected.json").read_text())
    assert recompute(case, read_plain_meters(folder / "meters")) == expected


@pytest.mark.parametrize("seed", SEEDS)
def test_recompute_and_the_daily_job_both_agree_with_the_oracle(db, tmp_path, seed):
    case, rows, expected = example(seed)
    folder = write_case(tmp_path, case, rows)
    assert printed("recompute", folder) == expected
    with time_machine.travel(datetime(2026, 12, 1, tzinfo=UTC)):
        printed("load_case", folder)
        assert printed("settle") == expected


@pytest.mark.parametrize("seed", SEEDS[::3])
def test_the_order_of_rows_files_and_assets_changes_nothing(tmp_path, seed):
    case, rows, expected = example(seed)
    case, rows, shuffle = copy.deepcopy(case), list(rows), random.Random(seed).shuffle
    for items in (rows, case["assets"], case["units"], case["parameters"]):
        shuffle(items)
    for unit in case["units"]:
        for name in ("assets", "instructions", "availability_notices", "unavailable"):
            shuffle(unit[name])
        shuffle(unit["service"]["windows"])
    # Versions with one date must keep their order, for the later stored counts.
    case["programmes"].sort(key=lambda version: instant(version["received_at"]), reverse=True)
    folder = write_case(tmp_path, case, rows[::3], rows[1::3], rows[2::3])
    assert printed("recompute", folder) == expected


@pytest.mark.parametrize("seed", SEEDS[::2])
def test_no_quarter_hour_is_valued_above_140_percent_of_its_target(tmp_path, seed):
    case, rows, _ = example(seed)
    document = printed("recompute", write_case(tmp_path, case | {"parameters": []}, rows))
    for row in (row for one in instructions(document) for row in one["quarter_hours"]):
        assert 0 <= 100 * row["valued_wh"] <= 140 * row["target_wh"]
        assert row["valued_wh"] <= row["achieved_wh"]


def test_the_seeds_reach_every_status_reason_flag_verdict_criterion_and_band_edge():
    reached = set()
    for one in (one for seed in SEEDS for one in instructions(example(seed)[2])):
        reached |= {one["status"], one["reason"], one.get("verdict"), *one["flags"]}
        reached |= set(one.get("failed", ()))
        reached |= {100 * row["achieved_wh"] / row["target_wh"] for row in one["quarter_hours"]}
    assert {*Status, *Reason, *Flag, *Verdict, *"abcef", 60, 140} - reached == set()
