import os
import subprocess
import sys
from pathlib import Path

from tests.conftest import ROOT


def test_with_the_national_markets_off_only_the_local_market_is_left(tmp_path):
    own = ("DATABASE_URL", "PYTEST_XDIST_WORKER")
    environment = {name: value for name, value in os.environ.items() if name not in own}
    environment |= {"FOLGA_NATIONAL_MARKETS": "false", "FOLGA_DATA_DIR": str(tmp_path)}
    checks = Path(__file__).with_name("switched_off.py")
    command = [sys.executable, "-m", "pytest", "-q", "--nomigrations", "-p", "no:cacheprovider"]
    run = subprocess.run(
        [*command, f"--basetemp={tmp_path / 'run'}", checks],
        cwd=ROOT,
        env=environment,
        capture_output=True,
        text=True,
        check=False,
    )
    assert run.returncode == 0, run.stdout[-4000:]
    assert "3 passed" in run.stdout
