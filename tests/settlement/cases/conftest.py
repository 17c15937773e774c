import json
from datetime import UTC, datetime, timedelta
from io import StringIO

import pytest
from django.core.management import call_command

CPE = "PT0002000000000001BG"


def command(*arguments):
    out = StringIO()
    call_command(*map(str, arguments), stdout=out, stderr=StringIO())
    return json.loads(out.getvalue()) if "--json" in arguments else out.getvalue()


@pytest.fixture
def document():
    """A battery that discharges 80 kW of the 100 kW asked: 24 €, and 2 days × 3 h = 6 €."""
    window = {"months": [3], "days": "all", "start": "18:00", "end": "21:00"}
    instruction = {
        "id": "I1",
        "kind": "service",
        "issued_at": "2026-03-16T17:00:00Z",
        "acknowledged_at": "2026-03-16T17:05:00Z",
        "start": "2026-03-16T18:00:00Z",
        "end": "2026-03-16T19:00:00Z",
        "power_kw": "100",
    }
    unit = {
        "id": "U1",
        "assets": [CPE],
        "product": "secure",
        "direction": "up",
        "flexible_kw": "100",
        "availability_price": "10",
        "utilisation_price": "300",
        "service": {"from": "2026-01-01", "to": "2026-12-31", "windows": [window]},
        "instructions": [instruction],
    }
    return {
        "format": 1,
        "from": "2026-03-16",
        "to": "2026-03-17",
        "assets": [{"cpe": CPE, "technology": "storage", "installed_kw": "100"}],
        "units": [unit],
    }


@pytest.fixture
def write(tmp_path):
    def write(document, encoding="utf-8"):
        folder = tmp_path / "case"
        (folder / "meters").mkdir(parents=True, exist_ok=True)
        (folder / "case.json").write_text(json.dumps(document), encoding)
        start = datetime(2026, 3, 16, 18, tzinfo=UTC)
        rows = [f"{CPE},{(start + timedelta(minutes=15 * n)).isoformat()},0,80" for n in range(4)]
        (folder / "meters/m.csv").write_text(
            "\n".join(["cpe,start,import_kw,export_kw", *rows, ""])
        )
        return folder

    return write
