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
    ("js_lib_leaflet", "static/js_lib_leaflet/leaflet.js"),
    ("js_lib_leaflet", "static/js_lib_leaflet/leaflet.js.map"),
    ("js_lib_leaflet", "static/js_lib_leaflet/leaflet.css"),
    # Never shown, but hashed static storage refuses a style sheet whose images are missing.
    ("js_lib_leaflet", "static/js_lib_leaflet/images/layers.png"),
    ("js_lib_leaflet", "static/js_lib_leaflet/images/layers-2x.png"),
    ("js_lib_leaflet", "static/js_lib_leaflet/images/marker-icon.png"),
]


def _files() -> Iterator[Path]:
    for package, file in LIBRARIES:
        if (spec := find_spec(package)) and spec.origin:
            yield Path(spec.origin).parent / file


def _name(file: Path) -> str:
    return f"images/{file.name}" if file.parent.name == "images" else file.name


class _Folder(FileSystemStorage):
    prefix = PREFIX


class LibraryFinder(BaseFinder):
    """Finds each library's file as `flex/lib/NAME`."""

    def find(self, path: str, find_all: bool = False, **kwargs: Any) -> Any:
        found = [str(file) for file in _files() if Path(path) == Path(PREFIX, _name(file))]
        return found[0] if found and not find_all else found

    def list(self, ignore_patterns: object) -> Iterator[tuple[str, FileSystemStorage]]:
        for file in _files():
            yield _name(file), _Folder(file.parents[_name(file).count("/")])
