"""Take the guides' screenshots from the synthetic demo: `python docs/screenshots.py [NAME...]`."""

import argparse
import io
import os
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

from PIL import Image
from playwright.sync_api import Page, sync_playwright

DOCS = Path(__file__).resolve().parent
MOST_BYTES = 80_000
FLAGS = ["--disable-gpu", "--disable-quic", "--disable-background-networking", "--disable-lcd-text"]
PROVIDER, STAFF = "administrator@industry.example.com", "staff@example.org"


@dataclass(frozen=True)
class Shot:
    name: str
    account: str
    path: str
    clicks: tuple[str, ...] = ()
    """Selectors that lead from the path to the page, because ids differ between demos."""
    part: str = "main"
    height: int = 760
    """Where the picture is cut off, in pixels."""


def link(text: str) -> str:
    return f"a:has-text('{text}')"


def row(text: str) -> str:
    return f"tr:has-text('{text}') a"


MERIT_ORDER = ("tr:has-text('Ponta do almoço'):has-text('Marinha') a",)
INSTRUCTIONS = "/tenders/dispatch/instructions/"
SHOTS = [
    Shot("provider-home", PROVIDER, "/", part="body", height=724),
    Shot("provider-assets", PROVIDER, "/assets/", height=686),
    Shot(
        "provider-bid",
        PROVIDER,
        "/tenders/bids/",
        (row("Ponta da noite"), link("Revise")),
        height=1000,
    ),
    Shot("provider-instruction", PROVIDER, INSTRUCTIONS, (row("MGR-FACTORY-11"),), height=464),
    Shot(
        "provider-payment",
        PROVIDER,
        "/settlement/instructions/",
        (row("MGR-FACTORY-03"),),
        height=930,
    ),
    Shot("provider-statement", PROVIDER, "/settlement/statements/", (row("FLX-"),), height=766),
    Shot("staff-home", "dispatcher@example.org", "/", part="body", height=700),
    Shot("staff-merit-order", STAFF, "/tenders/awards/", MERIT_ORDER, height=990),
    Shot("staff-contract", STAFF, "/tenders/contracts/", (row("MARINHA-1-03"),), height=768),
    Shot("staff-board", STAFF, "/tenders/dispatch/board/", height=578),
    Shot("staff-closing", STAFF, "/settlement/closing/", height=440),
    Shot("staff-report", STAFF, "/settlement/reports/", height=644),
]


@contextmanager
def demo_site(data: str, port: int) -> Iterator[tuple[str, dict[str, str]]]:
    """Serve the demo, and give its address and each account's password."""
    command = [sys.executable, str(DOCS.parent / "manage.py"), "serve", f"--port={port}"]
    settings = {name: value for name, value in os.environ.items() if name != "DATABASE_URL"}
    settings["FOLGA_DATA_DIR"] = data
    with subprocess.Popen(command, env=settings, stdout=subprocess.PIPE, text=True) as server:
        try:
            passwords = {}
            for words in map(str.split, server.stdout or ()):
                if words[:3] == ["Folga", "is", "at"]:
                    yield words[3], passwords
                    return
                if len(words) == 3 and "@" in words[1]:
                    passwords[words[1]] = words[2]
            sys.exit("The demo did not start.")
        finally:
            server.terminate()


def sign_in(page: Page, account: str, password: str) -> None:
    page.context.clear_cookies()
    page.goto("/accounts/login/")
    page.fill("[name=login]", account)
    page.fill("[name=password]", password)
    with page.expect_navigation():
        page.keyboard.press("Enter")


def take(page: Page, shot: Shot) -> Path:
    page.goto(shot.path)
    for selector in shot.clicks:
        with page.expect_navigation():
            page.locator("main").locator(selector).first.click()
    for chart in page.locator(".chart:visible").all():
        chart.locator(".main-svg").first.wait_for()
    page.mouse.move(0, 0)
    picture = Image.open(io.BytesIO(page.locator(shot.part).screenshot())).convert("RGB")
    picture = picture.crop((0, 1, picture.width, min(picture.height, shot.height)))
    file = DOCS / "images" / f"{shot.name}.png"
    file.parent.mkdir(exist_ok=True)
    picture.quantize(128, Image.Quantize.MAXCOVERAGE, kmeans=1000, dither=Image.Dither.NONE).save(
        file, optimize=True
    )
    if file.stat().st_size > MOST_BYTES:
        sys.exit(f"{file.name} is larger than {MOST_BYTES:,} bytes. Crop it further.")
    return file


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", help="default: all")
    parser.add_argument("--port", type=int, default=0, help="default: any free one")
    parser.add_argument("--data", help="a folder in which to keep the demo for the next run")
    asked = parser.parse_args()
    if unknown := set(asked.names) - {shot.name for shot in SHOTS}:
        parser.error(f"no such screenshot: {', '.join(sorted(unknown))}")
    with (
        tempfile.TemporaryDirectory() as scratch,
        demo_site(asked.data or scratch, asked.port) as (address, passwords),
        sync_playwright() as playwright,
    ):
        chromium = shutil.which("chromium") or shutil.which("chromium-browser")
        browser = playwright.chromium.launch(executable_path=chromium, args=FLAGS)
        page = browser.new_page(base_url=address, locale="en-GB")
        page.set_viewport_size({"width": 1280, "height": 1000})
        page.set_default_timeout(60_000)
        account = None
        for shot in SHOTS:
            if asked.names and shot.name not in asked.names:
                continue
            if shot.account != account:
                account = shot.account
                sign_in(page, account, passwords[account])
            print(take(page, shot), flush=True)


if __name__ == "__main__":
    main()
