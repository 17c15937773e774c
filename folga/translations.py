"""Finds the texts that have no Portuguese yet, without GNU gettext."""

import ast
import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from pathlib import Path

import polib
from django.utils.translation.template import templatize

from flex.web.catalogues import APPS, ROOT, catalogues_of

MARKERS = {
    "_": ("msgid",),
    "gettext": ("msgid",),
    "gettext_noop": ("msgid",),
    "ngettext": ("msgid", "plural"),
    "pgettext": ("context", "msgid"),
    "npgettext": ("context", "msgid", "plural"),
    "Message": ("msgid",),
    "Refusal": ("msgid",),
}
"""The calls that mark a text, and what their leading arguments are. Each may end in `_lazy`."""

_LITERAL = r"""u?(?:'(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*")"""
_TEMPLATE_CALL = re.compile(rf"(?:n?p?gettext|_)\({_LITERAL}(?:, {_LITERAL})*")
_PLACEHOLDER = re.compile(r"%%|%(?:\(\w+\))?[.\d]*[sdfr]|\{\w*\}")


@dataclass(frozen=True)
class Text:
    msgid: str
    plural: str = ""
    context: str | None = None
    file: Path = field(default=ROOT, compare=False)

    def as_entry(self) -> str:
        entry = polib.POEntry(msgid=self.msgid, msgctxt=self.context)
        if self.plural:
            entry.msgid_plural, entry.msgstr_plural = self.plural, {0: "", 1: ""}
        return entry.__unicode__(wrapwidth=0)


def source_files(paths: Iterable[Path] = ()) -> list[Path]:
    roots = [path.resolve() for path in paths] or [ROOT / name for name in (*APPS, "templates")]
    found = [file for root in roots for file in (root, *sorted(root.rglob("*")))]
    return [
        file
        for file in found
        if file.suffix in {".py", ".html", ".txt"} and "migrations" not in file.parts
    ]


def texts_in(file: Path) -> Iterator[Text]:
    source = file.read_text(encoding="utf-8")
    if file.suffix != ".py":
        source = "\n".join(f"{call})" for call in _TEMPLATE_CALL.findall(templatize(source)))
    for node in ast.walk(ast.parse(source, file)):
        if not isinstance(node, ast.Call):
            continue
        name = getattr(node.func, "id", None) or getattr(node.func, "attr", "")
        parts = MARKERS.get(name.removesuffix("_lazy"), ())
        values = [getattr(argument, "value", None) for argument in node.args[: len(parts)]]
        literals = [value for value in values if isinstance(value, str) and value]
        if parts and len(literals) == len(parts):
            yield Text(**dict(zip(parts, literals, strict=True)), file=file)


def untranslated(files: Iterable[Path]) -> list[Text]:
    """The plugin's texts must be in its own catalogues, since a host project has no `folga`."""
    in_plugin = {_text_of(entry) for _, entry in _entries(set(APPS) - {"folga"})}
    in_site = in_plugin | {_text_of(entry) for _, entry in _entries(["folga"])}
    site = (ROOT / "folga", ROOT / "templates" / "site")
    missing = (
        text
        for file in files
        for text in texts_in(file)
        if text not in (in_site if any(map(file.is_relative_to, site)) else in_plugin)
    )
    return list(dict.fromkeys(missing))


def mismatched() -> list[str]:
    return [
        f"{file.relative_to(ROOT)}:{entry.linenum}: the placeholders differ in {entry.msgid!r}"
        for file, entry in _entries(APPS)
        if not keeps_placeholders(entry)
    ]


def keeps_placeholders(entry: polib.POEntry) -> bool:
    if not entry.msgid_plural:
        return _places(entry.msgstr) == _places(entry.msgid) and _formats(entry.msgstr, entry.msgid)
    one, many = entry.msgstr_plural.get(0, ""), entry.msgstr_plural.get(1, "")
    wanted = _places(entry.msgid_plural)
    return (
        _places(many) == wanted
        and _places(one) <= wanted | _places(entry.msgid)
        and all(_formats(form, entry.msgid_plural) for form in (one, many))
    )


def conflicting() -> list[str]:
    """Name the texts with two translations. Only one shows, unless `pgettext` parts them."""
    seen: dict[Text, dict[str, str]] = {}
    for file, entry in _entries(APPS):
        wording = entry.msgstr or " / ".join(entry.msgstr_plural.values())
        seen.setdefault(_text_of(entry), {})[wording] = file.name
    return [
        f"{text.msgid!r} has two translations: {by}" for text, by in seen.items() if len(by) > 1
    ]


def _places(text: str) -> set[str]:
    return set(_PLACEHOLDER.findall(text)) - {"%%"}


def _formats(translation: str, original: str) -> bool:
    """A lone % would break a text that is filled in with the % operator."""
    return "%(" not in original or "%" not in _PLACEHOLDER.sub("", translation)


def _entries(apps: Iterable[str]) -> Iterator[tuple[Path, polib.POEntry]]:
    for file in (file for app in apps for file in catalogues_of(app)):
        for entry in polib.pofile(str(file), encoding="utf-8").translated_entries():
            yield file, entry


def _text_of(entry: polib.POEntry) -> Text:
    return Text(entry.msgid, entry.msgid_plural, entry.msgctxt)
