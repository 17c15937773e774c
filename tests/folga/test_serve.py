import re
import signal
import socket
import subprocess
from http.client import HTTPConnection
from types import SimpleNamespace
from unittest.mock import MagicMock

import pytest

from flex.access.roles import Role
from folga import sign_ins
from folga.management.commands import serve
from tests.conftest import PASSWORD
from tests.folga.running import MANAGE, environment, folga, wait_for

SETTLED = "Job settlement.runs.jobs.daily_settlement is done."


def living_processes():
    """Return each process's parent."""
    listed = subprocess.check_output(["ps", "-A", "-o", "pid=,ppid=,stat="], text=True)
    rows = map(str.split, listed.splitlines())
    return {int(pid): int(parent) for pid, parent, state in rows if not state.startswith("Z")}


def descendants(pid, parents):
    children = [child for child, parent in parents.items() if parent == pid]
    return {*children, *(one for child in children for one in descendants(child, parents))}


@pytest.mark.parametrize(
    ("stop", "status"), [(signal.SIGINT, 0), (signal.SIGKILL, -9)], ids=["Ctrl-C", "killed"]
)
def test_serve_runs_the_site_and_its_worker_and_leaves_no_process(tmp_path, stop, status):
    log = tmp_path / "log"
    env = environment(tmp_path / "data", PORT="0", FOLGA_LOG_LEVEL="INFO")
    command = [*MANAGE, "serve", "--no-demo"]
    with (
        log.open("w") as output,
        subprocess.Popen(command, env=env, stdout=output, stderr=output) as server,
    ):
        try:
            wait_for(lambda: SETTLED in log.read_text(), log)
            port = int(re.search(r"http://127.0.0.1:(\d+)/", log.read_text())[1])
            site = HTTPConnection("127.0.0.1", port, timeout=60)
            for path in ("/accounts/login/", "/static/flex/lib/plotly.min.js"):
                site.request("GET", path)
                response = site.getresponse()
                assert (response.status, bool(response.read())) == (200, True)
            site.close()
            family = descendants(server.pid, living_processes())
        finally:
            server.send_signal(stop)
    assert server.returncode == status
    assert len(family) > 2
    wait_for(lambda: family.isdisjoint(living_processes()), log, seconds=10)
    assert "Traceback" not in log.read_text()


def test_a_busy_port_is_named(tmp_path):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        result = folga("serve", env=environment(tmp_path, PORT=str(port)))
    assert result.returncode == 1
    assert result.stderr == f"CommandError: Port {port} is in use. Set PORT to another one.\n"


def test_the_demo_s_api_clients_are_kept_privately_for_a_shell(tmp_path, monkeypatch):
    monkeypatch.setenv("FOLGA_DATA_DIR", str(tmp_path))
    sign_ins.remember_clients(
        provider=SimpleNamespace(client_id="one", client_secret="a $b"),
        operator=SimpleNamespace(client_id="two", client_secret="c"),
    )
    file = tmp_path / sign_ins.CLIENTS_FILE
    assert file.read_text().splitlines() == [
        "export CLIENT_ID=one",
        "export CLIENT_SECRET='a $b'",
        "export OPERATOR_CLIENT_ID=two",
        "export OPERATOR_CLIENT_SECRET=c",
    ]
    assert file.stat().st_mode & 0o777 == 0o600


def test_sign_ins_are_private_and_shown_until_the_password_changes(
    user_with, tmp_path, monkeypatch
):
    monkeypatch.setenv("FOLGA_DATA_DIR", str(tmp_path))
    users = [user_with(Role.SETTLER), user_with(Role.AUDITOR)]
    sign_ins.remember(SimpleNamespace(role="r", email=u.email, password=PASSWORD) for u in users)
    users[0].set_password("another one")
    users[0].save()
    assert [account["email"] for account in sign_ins.still_valid()] == [users[1].email]
    assert (tmp_path / sign_ins.FILE).stat().st_mode & 0o777 == 0o600


@pytest.mark.django_db
@pytest.mark.parametrize(
    ("configured", "is_built"),
    [
        ({}, True),
        ({"FOLGA_SITE_URL": "https://flex.example.org"}, False),
        ({"ALLOWED_HOSTS": ["flex.example.org"]}, False),
        ({"SECURE_SSL_REDIRECT": True}, False),
    ],
)
def test_a_real_site_gets_no_demo(settings, monkeypatch, capsys, configured, is_built):
    local = {"FOLGA_SITE_URL": "http://127.0.0.1:8000", "ALLOWED_HOSTS": ["127.0.0.1"]}
    for name, value in (local | configured).items():
        setattr(settings, name, value)
    build = MagicMock()
    monkeypatch.setattr("folga.demo.build_demo", build)
    monkeypatch.setattr(serve, "sign_ins", MagicMock())
    serve.Command()._fill_if_empty()
    assert build.called == is_built
    assert ("The demo was not built" in capsys.readouterr().err) != is_built
