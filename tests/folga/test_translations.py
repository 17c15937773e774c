import polib
import pytest

from folga import translations
from folga.translations import Text


def test_every_text_has_its_portuguese():
    missing = translations.untranslated(translations.source_files())
    assert [f"{text.file.name}: {text.msgid}" for text in missing] == []


def test_every_translation_keeps_its_placeholders():
    assert translations.mismatched() == []


def test_no_text_has_two_translations():
    assert translations.conflicting() == []


def test_texts_are_found_in_python(tmp_path):
    file = tmp_path / "rules.py"
    file.write_text(
        'gettext_noop("a " "b"); t.ngettext("c", "d", 2); pgettext_lazy("e", "f"); _(g)'
    )
    found = list(translations.texts_in(file))
    assert found == [Text("a b"), Text("c", plural="d"), Text("f", context="e")]


def test_texts_are_found_in_templates(tmp_path):
    file = tmp_path / "page.html"
    file.write_text(
        """{% translate "It's 5 %" %}{% chart figure _("Power") %}{% translate "a" context "b" %}
        {% blocktranslate trimmed count n=n %}one
        day{% plural %}{{ n }} days{% endblocktranslate %}"""
    )
    assert list(translations.texts_in(file)) == [
        Text("It's 5 %%"),
        Text("Power"),
        Text("a", context="b"),
        Text("one day", plural="%(n)s days"),
    ]


@pytest.mark.parametrize(
    ("portuguese", "kept"),
    [("%(n)s %% a", True), ("%(m)s", False), ("nada", False), ("%(n)", False), ("%(n)s %", False)],
)
def test_a_lost_or_broken_placeholder_is_noticed(portuguese, kept):
    entry = polib.POEntry(msgid="%(n)s %%", msgstr=portuguese)
    assert translations.keeps_placeholders(entry) is kept
