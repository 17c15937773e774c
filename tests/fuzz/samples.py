"""Each of Folga's readers, with small files that it accepts."""

import io
import json
import tempfile
import zipfile
from pathlib import Path

from django.core.management import CommandError, call_command

from flex.assets.bulk.reading import ASSETS, read_lines
from flex.assets.labels import FIELDS
from flex.errors import Refusal
from flex.metering.reading import read_meter_file
from flex.programmes.reading import read_programme_file
from flex.zones.rules import merged_outline, naming_properties, read_features
from tenders.bids import sheet
from tests.factories.programmes import BODY, CPE, omie, schedule, time_series
from tests.flex.metering.samples import as_csv, as_xlsx
from tests.tenders.reserves.markets import brr, secondary, tertiary


def zipped(parts, method=zipfile.ZIP_DEFLATED):
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", method, compresslevel=1) as archive:
        for name, content in parts.items():
            with archive.open(name, "w") as part:
                for piece in [content] if isinstance(content, bytes) else content:
                    part.write(piece)
    return packed.getvalue()


def parts_of(content):
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def _command(name):
    def run(content):
        with tempfile.TemporaryDirectory() as folder:
            (path := Path(folder, "file")).write_bytes(content)
            try:
                call_command(name, path, "--json", stdout=io.StringIO(), stderr=io.StringIO())
            except CommandError as error:
                raise error.__cause__ if isinstance(error.__cause__, Refusal) else error from None

    return run


def _zones(content):
    features = read_features(content)
    naming_properties(features)
    merged_outline([one.outline for one in features if one.outline])


READERS = {
    "meter": lambda content: read_meter_file(content, name="file", cpe=CPE),
    "programme": lambda content: read_programme_file(content, name="file"),
    "asset": lambda content: read_lines(content, name="file", layout=ASSETS),
    "bid": lambda content: sheet.read_sheet(content, name="file"),
    "zone": _zones,
    "case": _command("recompute"),
    "rank_bids": _command("rank_bids"),
    "clear_market": _command("clear_market"),
}

START, END, EARLIER = "2026-03-16T18:00:00Z", "2026-03-16T19:00:00Z", "2026-03-16T17:00:00Z"
METER = [
    ["cpe", "start", "import_kw", "export_kw"],
    *([CPE, f"2026-03-16T18:{minute:02}:00Z", 0, 80.5] for minute in (0, 15, 30, 45)),
]
_OPERATORS_METER = [
    ["CPE", CPE],
    ["Data", "Hora", "Consumo registado (kW)", "Estado"],
    *(["2026/10/25", time, "1,5", "Real"] for time in ("00:15", "00:30", "00:45")),
]
_PROGRAMME = [["cpe", "start", "injection_kw"], [CPE, EARLIER, 1.5], [CPE, START, 20]]
_ASSET = ["Armazém", CPE, "storage", 100, 50.5, "both", "mt", 38.7, -9.1, "", "", "no", ""]
_BID = ["Évora", 1, CPE, "Armazém", "A", 100, 10.5, 300, 20]
_RING = [[-9.2, 38.7], [-9.1, 38.7], [-9.1, 38.8], [-9.2, 38.7]]
_POLYGONS = [
    {"type": "Polygon", "coordinates": [_RING]},
    {"type": "MultiPolygon", "coordinates": [[[[x + 0.05, y] for x, y in _RING]]]},
]
ZONES = {
    "type": "FeatureCollection",
    "features": [
        {"type": "Feature", "properties": {"nome": "São João", "n": 1}, "geometry": polygon}
        for polygon in _POLYGONS
    ],
}
_INSTRUCTION = {
    **{"id": "I1", "kind": "service", "issued_at": EARLIER, "acknowledged_at": EARLIER},
    **{"start": START, "end": END, "power_kw": "100", "excluded_assets": []},
    "changes": [{"from": "2026-03-16T18:30:00Z", "power_kw": "50"}],
}
_WINDOW = {"months": [3], "days": "all", "start": "18:00", "end": "21:00"}
_UNIT = {
    **{"id": "Évora 1", "assets": [CPE], "product": "secure", "direction": "up"},
    **{"flexible_kw": "100", "availability_price": "10", "utilisation_price": "300"},
    "service": {"from": "2026-01-01", "to": "2026-12-31", "windows": [_WINDOW]},
    "instructions": [_INSTRUCTION],
    "unavailable": [{"start": EARLIER, "end": START}],
}
_SITE = {"cpe": CPE, "technology": "storage", "installed_kw": "100"}
CASE = {
    **{"format": 1, "from": "2026-03-16", "to": "2026-03-17", "extra_holidays": ["2026-03-17"]},
    "assets": [_SITE | {"latitude": 38.7, "longitude": -9.1, "wholesale_programme": False}],
    "units": [_UNIT],
    "programmes": [BODY | {"source": "provider", "received_at": "2026-03-15T12:00:00Z"}],
    "meter_files": {"m.csv": {"labels": "start", "decimal": "point"}},
}
_OFFER = {"submitted_at": START, "power_kw": "100", "utilisation_price": "300", "minimum_kw": "10"}
_BID_FILE = {
    "tender": {
        **{"required_kw": "150", "minimum_kw": "10", "availability_hours": "100"},
        **{"activation_probability": "0.4", "activation_hours": "20"},
    },
    "bids": [_OFFER | {"id": "A"}, _OFFER | {"id": "B", "availability_price": "5"}],
}


def as_json(document):
    return json.dumps(document, ensure_ascii=False).encode()


def _tables(rows):
    return [as_csv(rows, ";"), as_xlsx(Dados=rows)]


def samples():
    assets = [[str(FIELDS[column]) for column in ASSETS.columns], _ASSET]
    markets = brr(8), secondary(60, 30), tertiary(1, 1, [("up", 1, 1), ("down", 2, 3)])
    return {
        "meter": [*_tables(METER), *_tables(_OPERATORS_METER)],
        "programme": [
            *_tables(_PROGRAMME),
            as_json(BODY),
            omie(day="2025;03;16", periods=24),
            schedule(time_series({1: "1.5", 2: "2"})),
        ],
        "asset": _tables(assets),
        "bid": _tables([[portuguese for _, portuguese in sheet.HEADINGS.values()], _BID]),
        "zone": [as_json(ZONES)],
        "case": [zipped({"case.json": as_json(CASE), "meters/m.csv": as_csv(METER)})],
        "rank_bids": [as_json(_BID_FILE)],
        "clear_market": list(map(as_json, markets)),
    }
