import re

from tests.conftest import ROOT

PAGE = (ROOT / "docs/plugin.md").read_text()


def snippets(name):
    """Return the manual's blocks of code that begin with this file's name."""
    return re.findall(rf"```python\n# {re.escape(name)}\n(.*?)```", PAGE, re.S)


def commands():
    return [line.split() for line in re.findall(r"^python manage.py (.*)$", PAGE, re.M)]
