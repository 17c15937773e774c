"""Which files are taken as documents. A file's kind is told by its content, never by its name."""

import unicodedata
from collections.abc import Collection
from dataclasses import dataclass

from flex.errors import Refusal, gettext_noop

MAX_MEGABYTES = 20
HEAD_BYTES = 64
NAME_LENGTH = 150


class WrongDocument(Refusal):
    pass


@dataclass(frozen=True)
class Kind:
    label: str
    signature: bytes
    suffixes: tuple[str, ...]


_JPEG = Kind("JPEG", b"\xff\xd8\xff", (".jpg", ".jpeg"))
KINDS = {
    "pdf": Kind("PDF", b"%PDF-", (".pdf",)),
    "png": Kind("PNG", b"\x89PNG\r\n\x1a\n", (".png",)),
    "jpeg": _JPEG,
    "jpg": _JPEG,
}


def labels_of(kinds: Collection[str]) -> str:
    return ", ".join(dict.fromkeys(KINDS[kind].label for kind in kinds))


def too_large(megabytes: int) -> WrongDocument:
    template = gettext_noop("The file is over %(limit)s MB. Save a smaller copy and send that.")
    return WrongDocument(template, limit=megabytes)


def checked_kind(*, head: bytes, size: int, kinds: Collection[str], megabytes: int) -> Kind:
    if not size:
        raise WrongDocument(gettext_noop("The file is empty."))
    if size > megabytes * 1_000_000:
        raise too_large(megabytes)
    # Some portals put a byte-order mark or blank lines before a PDF, and readers accept that.
    start = head.removeprefix(b"\xef\xbb\xbf").lstrip()
    for kind in (KINDS[name] for name in kinds):
        if (start if kind.label == "PDF" else head).startswith(kind.signature):
            return kind
    template = gettext_noop(
        "The file’s content is not of an accepted type (%(kinds)s). "
        "Renaming a file does not change its type: export or scan it as one of these."
    )
    raise WrongDocument(template, kinds=labels_of(kinds))


def download_name(name: str, kind: Kind) -> str:
    """Return the name without folders or invisible characters, ending as its content requires."""
    last = unicodedata.normalize("NFC", name).replace("\\", "/").rpartition("/")[2]
    visible = "".join(letter for letter in last if letter.isprintable()).strip()
    suffix = next((one for one in kind.suffixes if visible.lower().endswith(one)), "")
    stem = visible[: len(visible) - len(suffix)][:NAME_LENGTH].strip(". ")
    return (stem or "document") + (suffix or kind.suffixes[0])
