"""Runs every benchmark, or those named, each in a process of its own."""

import pkgutil
import subprocess
import sys
from pathlib import Path

from benchmarks.harness import ROOT


def main(names: list[str]) -> int:
    modules = pkgutil.iter_modules([str(Path(__file__).parent)])
    found = [m.name for m in modules if m.name != "harness" and not m.name.startswith("_")]
    commands = [[sys.executable, "-m", f"benchmarks.{name}"] for name in names or found]
    failures = [subprocess.call(command, cwd=ROOT) != 0 for command in commands]
    return int(any(failures))


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
