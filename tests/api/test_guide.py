import doctest
import json
import re
import shutil
import subprocess

import pytest

from flex.api.schema import openapi_document
from flex.jobs import queue
from flex.metering.queued.jobs import store_queued_files
from tests.conftest import ROOT
from tests.factories.api import credentials
from tests.factories.live_market import a_unit
from tests.factories.programmes import plant
from tests.settlement.pages import site

GUIDE = (ROOT / "docs" / "api.md").read_text()


def blocks(language):
    return re.findall(rf"^```{language}\n(.*?)^```", GUIDE, re.S | re.M)


def run_if_a_meter_file(path, args):
    if path.endswith(store_queued_files.__name__):
        queue.run(path, args)


def test_the_guide_s_examples_give_what_it_shows(live_server, provider, monkeypatch):
    a_unit(provider, assets=[plant(provider)])
    site.battery_call(provider)
    site.settle()
    monkeypatch.setattr(queue, "_send", run_if_a_meter_file)
    monkeypatch.setenv("FOLGA_URL", live_server.url)
    monkeypatch.setenv("no_proxy", "*")
    for prefix, owner in {"": provider, "OPERATOR_": None}.items():
        form = credentials(owner)[1]
        for name in ("client_id", "client_secret"):
            monkeypatch.setenv(prefix + name.upper(), form[name])
    examples = doctest.DocTestParser().get_doctest("\n".join(blocks("pycon")), {}, "api", None, 0)
    report = []
    outcome = doctest.DocTestRunner(verbose=False).run(
        examples, out=report.append, clear_globs=False
    )
    for session in ("provider", "operator"):
        examples.globs[session].close()
    assert not outcome.failed, "".join(report)
    assert outcome.attempted == GUIDE.count("\n>>> ")
    if not shutil.which("curl"):
        pytest.skip("curl is not on the PATH")
    (command,) = blocks("sh")
    answer = subprocess.run(["sh", "-c", command], capture_output=True, check=True, timeout=60)
    assert json.loads(answer.stdout)["expires_in"] == 3600


def test_the_guide_s_table_names_only_real_routes_under_their_scopes():
    real = {
        (next(iter(operation["security"][0].get("oauth2", ["none"]))), method.upper(), route)
        for path, methods in openapi_document()["paths"].items()
        for route in [re.sub(r"{\w+}", "ID", path).removeprefix("/api/v1/")]
        for method, operation in methods.items()
    }
    table = GUIDE.partition("| Scope | Routes |")[2].partition("\n\n")[0]
    named = {
        (scope, method, route)
        for scope, routes in re.findall(r"^\| `?([a-z:]+)[^|]*\| (.*)", table, re.M)
        for method, listed in re.findall(r"`([A-Z]+)` ([^;]*)", routes)
        for route in re.findall(r"`(\S+/)`", listed)
    }
    assert len(named) > 50
    assert named - real == set()
