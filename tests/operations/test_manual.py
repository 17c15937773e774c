import re

from tests.conftest import ROOT

READ = re.compile(
    r"""(?:\benv(?:ironment)?(?:\.\w+)?|environ\.get|getenv)\(\s*["']([A-Z][A-Z_]+)["']"""
)


def variables_read():
    return {name for file in ROOT.glob("folga/**/*.py") for name in READ.findall(file.read_text())}


def test_the_manual_lists_exactly_the_variables_that_the_site_reads():
    rows = re.findall(r"^\| (`[A-Z].*?) \|", (ROOT / "docs/configuration.md").read_text(), re.M)
    assert set(re.findall(r"`([A-Z_]+)`", " ".join(rows))) == variables_read()


def test_the_deployment_files_set_no_variable_that_the_site_ignores():
    files = [file for file in ROOT.glob("deploy/**/*") if file.is_file()]
    named = {name for file in files for name in re.findall(r"FOLGA_[A-Z_]+", file.read_text())}
    assert {"FOLGA_DATA_DIR", "FOLGA_SITE_URL"} <= named <= variables_read()
