"""Merges each app's topic catalogues into the one file that Django reads.

The wheel's build runs this too, so it imports nothing from Django or Folga.
"""

import os
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
APPS = ("folga", "settlement", "tenders", "baseline", "flex")
HEADERS = {
    "Content-Type": "text/plain; charset=UTF-8",
    "Language": "pt_PT",
    "Plural-Forms": "nplurals=2; plural=(n != 1);",
}


def catalogues_of(app: str, root: Path = ROOT) -> list[Path]:
    return sorted((root / app / "locale" / "pt_PT").glob("*.po"))


def compile_app(catalogues: list[Path], target: Path) -> None:
    import polib

    merged = polib.POFile()
    merged.metadata = HEADERS
    entries = {
        (entry.msgctxt, entry.msgid): entry
        for catalogue in catalogues
        for entry in polib.pofile(str(catalogue), encoding="utf-8").translated_entries()
    }
    merged.extend(entries.values())
    target.parent.mkdir(parents=True, exist_ok=True)
    draft = target.with_suffix(f".{os.getpid()}.mo")
    merged.save_as_mofile(str(draft))
    draft.replace(target)


def compile_stale(root: Path = ROOT) -> None:
    """Compile what has changed in a checkout. A wheel has only compiled files."""
    for app in APPS:
        catalogues = catalogues_of(app, root)
        if not catalogues or not os.access(catalogues[0].parent, os.W_OK):
            continue
        target = catalogues[0].parent / "LC_MESSAGES" / "django.mo"
        changed = max(catalogue.stat().st_mtime_ns for catalogue in catalogues)
        if not target.exists() or target.stat().st_mtime_ns <= changed:
            compile_app(catalogues, target)
