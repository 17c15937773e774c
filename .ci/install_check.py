"""Installs Folga in new environments that hold nothing but what its metadata asks for.

To spare a download, those dependencies are links to the copies that run this script.
"""

import ast
import gzip
import json
import os
import re
import shutil
import subprocess
import sys
import sysconfig
import tempfile
import time
import venv
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from importlib import metadata
from pathlib import Path
from urllib.request import ProxyHandler, Request, build_opener

from packaging.requirements import Requirement

ROOT = Path(__file__).resolve().parent.parent
PACKAGES = ("folga", "settlement", "tenders", "baseline", "flex")
PIP = [sys.executable, "-m", "pip", "--quiet", "--disable-pip-version-check"]
IMPORT_ALL = """
import importlib, pathlib, sys
for name in NAMES:
    file = pathlib.Path(importlib.import_module(name).__file__)
    assert file.is_relative_to(sys.prefix), file
"""


def require(condition: object, fault: str) -> None:
    if not condition:
        sys.exit(f"install-check: {fault}")


class Site:
    def __init__(self, folder: Path, source: str) -> None:
        self.folder = folder
        venv.create(folder / "venv", symlinks=True)
        self.packages = Path(sysconfig.get_path("purelib", "venv", {"base": folder / "venv"}))
        python = f"--python={folder}/venv/bin/python"
        subprocess.run([*PIP, python, "install", "--no-deps", "--no-compile", source], check=True)
        self.sources = [file for name in PACKAGES for file in (self.packages / name).rglob("*.py")]
        self.folga = str(folder / "venv/bin/folga")
        self.env = {"PATH": os.defpath, "HOME": str(folder), "PORT": "0", "FOLGA_LOG_LEVEL": "INFO"}
        self._link_dependencies()

    def _link_dependencies(self) -> None:
        (folga,) = metadata.distributions(name="folga", path=[str(self.packages)])
        for distribution in needed_by(folga, "", set()):
            for top in {file.parts[0] for file in distribution.files or ()}:
                link = self.packages / top
                if top not in ("..", "__pycache__") and not link.exists():
                    link.symlink_to(str(distribution.locate_file(top)))

    def run(self, *arguments: str) -> str:
        command = [self.folga, *arguments]
        done = subprocess.run(
            command, cwd=self.folder, env=self.env, capture_output=True, text=True
        )
        require(not done.returncode, f"`folga {arguments[0]}` failed:\n{done.stderr}")
        return done.stdout


def needed_by(
    distribution: metadata.Distribution, extra: str, seen: set[tuple[str, str]]
) -> Iterator[metadata.Distribution]:
    for need in map(Requirement, distribution.requires or ()):
        if need.marker and not need.marker.evaluate({"extra": extra}):
            continue
        found = metadata.distribution(need.name)
        require(found.version in need.specifier, f"{found.version} is pinned, against {need}")
        for its_extra in ("", *need.extras):
            if (found.name, its_extra) not in seen:
                seen.add((found.name, its_extra))
                yield found
                yield from needed_by(found, its_extra, seen)


def tree_files() -> set[Path]:
    """List the disk, not git: a pattern in .gitignore drops a folder from both git and a wheel."""
    return {
        file.relative_to(ROOT)
        for name in (*PACKAGES, "templates")
        for file in (ROOT / name).rglob("*")
        if file.is_file() and file.suffix not in (".pyc", ".po", ".mo") and file.name[0] != "."
    }


def check_contents(site: Site, files: set[Path]) -> None:
    for file in files:
        top, app, *rest = file.parts
        inside = ("folga", top) if app == "site" else (app, top, app)
        installed = site.packages.joinpath(
            *((*inside, *rest) if top == "templates" else file.parts)
        )
        require(installed.is_file(), f"{file} was not installed. Does .gitignore match it?")
    for name in PACKAGES:
        compiled = site.packages / name / "locale/pt_PT/LC_MESSAGES/django.mo"
        require(compiled.is_file() == (ROOT / name / "locale").is_dir(), f"{compiled} is amiss")


def check_imports(site: Site) -> None:
    """Imports inside functions count too, though no smoke test would reach them all."""
    known = {path.name.partition(".")[0] for path in site.packages.iterdir()}
    for file in site.sources:
        for node in ast.walk(ast.parse(file.read_bytes())):
            names = [alias.name for alias in node.names] if isinstance(node, ast.Import) else []
            names += [node.module] if isinstance(node, ast.ImportFrom) and not node.level else []
            for top in (name.partition(".")[0] for name in names):
                fault = f"{file.relative_to(site.packages)} imports {top}, which is not declared"
                require(top in known or top in sys.stdlib_module_names or is_stub(top), fault)


def is_stub(name: str) -> bool:
    """These are imported for the type checker alone. Importing every module shows that."""
    return name in ("django_stubs_ext", "_typeshed")


def check_modules(site: Site) -> None:
    paths = (file.relative_to(site.packages).with_suffix("") for file in site.sources)
    names = {".".join(path.parts).removesuffix(".__init__") for path in paths}
    names -= {"folga.__main__", "folga.celery"}  # These act when imported.
    script = f"NAMES = {sorted(names)}{IMPORT_ALL}"
    script += f"assert {str(ROOT)!r} not in sys.path"
    site.run("shell", "--no-imports", "--command", script)


def get(url: str, **headers: str) -> tuple[bytes, dict[str, str]]:
    with build_opener(ProxyHandler({})).open(Request(url, headers=headers), timeout=120) as answer:
        return answer.read(), dict(answer.headers)


def check_pages(address: str) -> None:
    page = get(f"{address}/accounts/login/", **{"Accept-Language": "pt-PT"})[0].decode()
    require("Mercado local de flexibilidade" in page, "the sign-in page is not in Portuguese")
    page += get(f"{address}/api/v1/docs/")[0].decode()
    files = set(re.findall(r'"(/static/[^"]+\.(?:css|js))"', page))
    require(len(files) >= 6, f"the pages name too few static files: {files}")
    for file in files:
        body, headers = get(address + file, **{"Accept-Encoding": "gzip"})
        require("immutable" in headers["Cache-Control"], f"{file} cannot be cached")
        is_packed = headers.get("Content-Encoding") == "gzip" and gzip.decompress(body)
        require(is_packed or 0 < len(body) < 1000, f"{file} is not compressed")
    require(json.loads(get(f"{address}/health/ready")[0])["ok"], "the site is not ready")


def check_serve(site: Site, *options: str) -> str:
    log = site.folder / "log"
    with log.open("w") as out:
        command = [site.folga, "serve", *options]
        server = subprocess.Popen(command, cwd=site.folder, env=site.env, stdout=out, stderr=out)
    try:
        deadline = time.monotonic() + 600
        while "daily_settlement is done" not in (printed := log.read_text()):
            require(server.poll() is None and time.monotonic() < deadline, f"serve:\n{printed}")
            time.sleep(0.2)
        check_pages(re.findall(r"Folga is at (http://127.0.0.1:\d+)/", printed)[0])
    finally:
        server.terminate()
        server.wait()
    require(server.returncode == 0 and "Traceback" not in log.read_text(), log.read_text())
    return printed


def from_wheel(folder: Path, *, with_demo: bool) -> Site:
    files = tree_files()
    subprocess.run([*PIP, "wheel", "--no-deps", f"--wheel-dir={folder}", ROOT], check=True)
    site = Site(folder, str(next(folder.glob("folga-*.whl"))))
    check_contents(site, files)
    check_imports(site)
    printed = check_serve(site, *([] if with_demo else ["--no-demo"]))
    require(("The demo's sign-ins" in printed) == with_demo, "serve did not build the demo as told")
    print("The wheel is whole, and serves.", flush=True)
    return site


def from_git(folder: Path) -> Site:
    site = Site(folder, f"git+{ROOT.as_uri()}")
    check_modules(site)
    print("The last commit installs with pip, and every module of it imports.", flush=True)
    return site


def main() -> None:
    with tempfile.TemporaryDirectory() as scratch, ThreadPoolExecutor() as pool:
        wheel = pool.submit(from_wheel, Path(scratch, "wheel"), with_demo="--demo" in sys.argv)
        git = pool.submit(from_git, Path(scratch, "git")).result()
        # Migrating takes longer than all the rest, so the second site has the first's database.
        for file in wheel.result().folder.glob("data/folga.sqlite3*"):
            shutil.copy(file, git.folder / "data")
        shutil.copy(wheel.result().folder / "data/secret_key", git.folder / "data")
        check_serve(git, "--no-demo")
        print("It serves too.")


if __name__ == "__main__":
    main()
