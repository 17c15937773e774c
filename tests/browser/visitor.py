"""Uses the site in Portuguese, on a phone's screen, by keyboard, and checks each page it meets."""

import re
from functools import cache

import polib
from django.utils import translation
from playwright.sync_api import expect

from flex.web.catalogues import APPS, catalogues_of
from tests.conftest import PASSWORD

WIDTH = 390
ENGLISH_WORDS = re.compile(r"\b(the|and|of|is|are|was|to|with|your|not|this|from|yet)\b", re.I)
READ_THE_PAGE = """() => {
  const texts = [document.title], walker = document.createTreeWalker(document.body, 4);
  while (walker.nextNode()) {
    const node = walker.currentNode;
    if (!node.parentElement.closest("script, style, noscript, [lang=en]")) texts.push(node.data);
  }
  for (const name of ["aria-label", "placeholder", "alt"])
    for (const one of document.querySelectorAll(`[${name}]`)) texts.push(one.getAttribute(name));
  return [document.documentElement.lang, document.documentElement.scrollWidth, texts];
}"""


@cache
def english_phrases():
    files = (polib.pofile(str(path)) for app in APPS for path in catalogues_of(app))
    entries = [entry for file in files for entry in file]
    return {entry.msgid for entry in entries} - {entry.msgstr for entry in entries}


def portuguese(english):
    with translation.override("pt-pt"):
        return translation.gettext(english)


class Visitor:
    """Links and buttons are named by their English source text."""

    def __init__(self, page):
        self.page, self.faults = page, []
        self.main = page.locator("main")
        page.set_default_timeout(120_000)  # A chart is slow to draw on a busy machine.
        page.set_viewport_size({"width": WIDTH, "height": 800})
        page.set_extra_http_headers({"accept-language": "pt-PT"})

    def check(self):
        language, width, texts = self.page.evaluate(READ_THE_PAGE)
        assert language == "pt-pt"
        if width > WIDTH:
            self.faults.append(f"{self.page.url} is {width} px wide")
        self.faults += [
            f"{self.page.url} says {text!r}"
            for text in map(str.strip, texts)
            if text in english_phrases() or ENGLISH_WORDS.search(text)
        ]

    def open(self, path):
        self.page.goto(path)
        self.check()

    def leave(self):
        self.page.context.clear_cookies()
        cookie = {"name": "django_language", "value": "pt-pt", "domain": "localhost", "path": "/"}
        self.page.context.add_cookies([cookie])

    def sign_in(self, email, path="/"):
        self.leave()
        self.open(f"/accounts/login/?next={path}")
        self.fill(login=email, password=PASSWORD)
        self.submit()

    def fill(self, **values):
        for name, value in values.items():
            field = self.main.locator(f"[name={name}]")
            if field.evaluate("one => one.tagName") == "SELECT":
                field.select_option(value)
            else:
                field.fill(value)

    def tick(self, *selectors):
        for selector in selectors:
            box = self.main.locator(selector)
            box.press("Space")
            expect(box).to_be_checked()

    def attach(self, name, content):
        file = {"name": name, "mimeType": "application/octet-stream", "buffer": content}
        self.main.locator("[type=file]").set_input_files(file)

    def press(self, english, *, within="main"):
        self.follow(portuguese(english), within=within)

    def follow(self, text, *, within="main"):
        controls = self.page.locator(within).locator("a:visible, button:visible")
        self.enter(controls.filter(has_text=text).first)

    def submit(self):
        self.enter(self.main.locator("form button:visible").last)

    def enter(self, control):
        """Reach a control with the Tab key, and work it with Enter."""
        control.press("Shift+Tab")
        self.page.keyboard.press("Tab")
        expect(control).to_be_focused()
        with self.page.expect_navigation():
            self.page.keyboard.press("Enter")
        self.check()
        assert self.main.locator(".invalid-feedback, .alert-danger").all_inner_texts() == []

    def sees(self, text):
        expect(self.main).to_contain_text(text)
