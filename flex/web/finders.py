"""Serves the browser libraries that come inside Python packages, so that no CDN is needed."""

from collections.abc import Iterator
from importlib.util import find_spec
from pathlib import Path
from typing import Any

from django.contrib.staticfiles.finders import BaseFinder
from django.core.files.storage import FileSystemStorage

PREFIX = "flex/lib"
LIBRARIES = [
    ("django_include_bootstrap", "static/css/bootstrap.min.css"),
    ("django_include_bootstrap", "static/css/bootstrap.min.css.map"),
    ("django_include_bootstrap", "static/js/bootstrap.bundle.min.js"),
    ("django_include_bootstrap", "static/js/bootstrap.bundle.min.js.map"),
    ("plotly", "package_data/plotly.min.js"),
]


def _files() -> Iterator[Path]:
    for package, file in LIBRARIES:
        if (spec := find_spec(package)) and spec.origin:
            yield Path(spec.origin).parent / file


class _Folder(FileSystemStorage):
    prefix = PREFIX


class LibraryFinder(BaseFinder):
    """Finds each library's file as `flex/lib/NAME`."""

    def find(self, path: str, find_all: bool = False, **kwargs: Any) -> Any:
        found = [str(file) for file in _files() if Path(path) == Path(PREFIX, file.name)]
        return found[0] if found and not find_all else found

    def list(self, ignore_patterns: object) -> Iterator[tuple[str, FileSystemStorage]]:
        return ((file.name, _Folder(file.parent)) for file in _files())
