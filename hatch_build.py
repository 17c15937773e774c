"""Puts the templates and the compiled translations inside a wheel's packages."""

import runpy
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface


class WheelContents(BuildHookInterface):
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        if version == "editable":
            return
        root = Path(self.root)
        runpy.run_path(str(root / "flex/web/catalogues.py"))["compile_stale"](root)
        for folder in (root / "templates").iterdir():
            name = folder.name
            inside = "folga/templates" if name == "site" else f"{name}/templates/{name}"
            build_data["force_include"][str(folder)] = inside
