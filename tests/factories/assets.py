"""Assets as a provider describes them, and the files that hold them."""

from dataclasses import replace
from datetime import UTC, datetime

from django.core.files.uploadedfile import SimpleUploadedFile

from flex.access.roles import SYSTEM
from flex.assets.descriptions import Description
from flex.assets.neighbours.operations import add_neighbours
from flex.assets.registration import register_assets
from flex.assets.rules import cpe_for

NOW = datetime(2026, 3, 2, 12, tzinfo=UTC)
CPE = cpe_for(2_000_000_000_001)
MILL = Description(
    name="Mill",
    cpe=CPE,
    technology="load",
    installed_w=400_000,
    flexible_w=120_500,
    offers_up=True,
    voltage="medium",
    latitude=38.5,
    longitude=-8.5,
)
FORM = {
    "name": "Mill",
    "cpe": CPE,
    "technology": "load",
    "installed_kw": "400",
    "flexible_kw": "120.5",
    "directions": "up",
    "voltage": "medium",
    "location": "38.5, -8.5",
    "state": "existing",
    "plan": "simple",
}
HEADINGS = "name,cpe,technology,installed_kw,flexible_kw,directions,voltage,latitude,longitude"


def registered(provider, **changes):
    """Return an asset whose claim is still waiting."""
    descriptions = [replace(MILL, **changes)]
    return register_assets(provider=provider, descriptions=descriptions, now=NOW, by=SYSTEM)[0]


def shops(count, first=100):
    return [replace(MILL, name=f"Shop {n}", cpe=cpe_for(n)) for n in range(first, first + count)]


def a_plant(cpe=CPE):
    plant = Description("Park", cpe, "solar", 900_000, latitude=38.0, longitude=-8.0)
    return add_neighbours(descriptions=[plant], by=SYSTEM)[0]


def csv_of(*rows, headings=HEADINGS):
    return "\n".join([headings, *rows, ""]).encode()


def a_pdf(name="licence.pdf"):
    return SimpleUploadedFile(name, b"%PDF-1.4\n%%EOF\n")
