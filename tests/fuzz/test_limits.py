import json
import re
import subprocess
import sys
from datetime import UTC, datetime
from io import BytesIO, StringIO

import pytest
from django.core.management import call_command
from rest_framework.exceptions import ParseError

from flex.api.formats import ExactJsonParser
from flex.files.errors import BadValue
from flex.files.rows import read_table
from tests.folga.running import environment
from tests.fuzz.bombs import SHEET
from tests.fuzz.samples import CPE, METER, READERS, as_xlsx, parts_of, zipped


def test_past_a_limit_a_file_is_refused_by_its_cause_within_caps_on_memory_and_time(tmp_path):
    env = environment(tmp_path, DJANGO_SETTINGS_MODULE="folga.settings_offline")
    # These two otherwise reserve address space that they never use, and the cap counts it.
    env |= {"ARROW_DEFAULT_MEMORY_POOL": "system", "OPENBLAS_NUM_THREADS": "1"}
    command = [sys.executable, "-m", "tests.fuzz.bombs"]
    done = subprocess.run(command, env=env, capture_output=True, text=True, timeout=600)
    assert done.returncode == 0, done.stdout[-300:] + done.stderr[-2000:]
    answers = list(map(json.loads, done.stdout.splitlines()))
    assert len(answers) > 30
    assert [(name, answer) for name, says, answer in answers if says not in answer] == []


def test_the_api_takes_json_up_to_its_depth_and_size():
    def parse(body):
        return ExactJsonParser().parse(BytesIO(body))

    assert parse(b"[" * 64 + b"]" * 64)
    for body, says in ((b"[" * 65 + b"]" * 65, "64 levels"), (b" " * (10**7 + 1), "10 MB")):
        with pytest.raises(ParseError, match=says):
            parse(body)


def test_a_workbook_whose_cells_have_no_references_reads_the_same():
    parts = parts_of(as_xlsx(Dados=METER))
    parts[SHEET] = re.sub(rb' r="\w+"', b"", parts[SHEET])
    assert READERS["meter"](zipped(parts)).series[0].net_w.tolist() == [-80_500] * 4


def test_a_stray_byte_spoils_no_accent_and_is_refused_in_a_cell_that_is_read():
    def names(row):
        table = read_table(b"nome;nota\n" + row, name="list", required={"nome": []})
        return [one.text("nome") for one in table.rows]

    assert names("São João;".encode() + b"\x96\n") == ["São João"]
    assert names("CONCEIÇÃO;«é»\n".encode("cp1252")) == ["CONCEIÇÃO"]
    with pytest.raises(BadValue, match=r"row 2: “São.João” holds a damaged character"):
        names("São".encode() + b"\xff" + "João;\n".encode())


def test_readings_of_the_future_are_stored_with_a_warning(db, tmp_path):
    file = READERS["meter"](as_xlsx(Dados=METER))
    assert file.seen_at(datetime(2026, 3, 16, 18, 45, tzinfo=UTC)).warnings == file.warnings
    early = file.seen_at(datetime(2026, 3, 16, 18, 20, tzinfo=UTC))
    assert "have not begun: 2," in str(early.warnings[0])
    (path := tmp_path / "m.csv").write_text(f"cpe,start,import_kw\n{CPE},2099-01-01T00:00Z,1\n")
    out, warned = StringIO(), StringIO()
    call_command("import_readings", path, "--json", stdout=out, stderr=warned)
    assert json.loads(out.getvalue())["new"] == 1
    assert "have not begun: 1," in warned.getvalue()
