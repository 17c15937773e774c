"""Assets on their way in: a planned one that lacks a document, and two claims to be decided."""

from dataclasses import replace

from django.core.files.uploadedfile import SimpleUploadedFile

from flex.access.roles import SYSTEM
from flex.assets.descriptions import Description
from flex.assets.evidence.operations import send_evidence
from flex.assets.plans import Paper
from flex.assets.registration import register_assets
from flex.assets.rules import Technology, Voltage, cpe_for
from folga.demo.context import Demo
from folga.demo.market import AREAS

_NEW_CPE = cpe_for(9999 * 10**12 + 770_001)


def build(demo: Demo) -> None:
    battery = _site("Planned battery", "Beja", Technology.STORAGE, 2000)
    [planned] = register_assets(
        provider=demo.providers["storage"],
        descriptions=[replace(battery, planned=True, offers_down=True)],
        now=demo.now,
        by=SYSTEM,
    )
    upload = SimpleUploadedFile("synthetic-licence.pdf", _licence())
    send_evidence(asset=planned, paper=Paper.TITLE_OR_LICENCE, upload=upload, by=SYSTEM)
    held = demo.contracts["MGR-COLD"].assets.get()
    claimed = [
        replace(_site("New warehouse", "Maia", Technology.LOAD, 240), cpe=_NEW_CPE),
        replace(_site("Mistyped CPE", "Maia", Technology.LOAD, 120), cpe=held.cpe),
    ]
    aggregator = demo.providers["aggregator"]
    register_assets(provider=aggregator, descriptions=claimed, now=demo.now, by=SYSTEM)


def _site(name: str, area: str, technology: Technology, installed_kw: int) -> Description:
    latitude, longitude = AREAS[area]
    return Description(
        name=f"{name} (synthetic)",
        technology=technology,
        installed_w=1000 * installed_kw,
        flexible_w=500 * installed_kw,
        offers_up=True,
        voltage=Voltage.MEDIUM,
        latitude=round(latitude + installed_kw / 200_000, 5),
        longitude=longitude,
    )


def _licence() -> bytes:
    from reportlab.pdfgen.canvas import Canvas

    page = Canvas("")
    page.drawString(72, 760, "Synthetic document, for the demonstration only.")
    return bytes(page.getpdfdata())
